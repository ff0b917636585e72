// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/tdscdma/dwpts/sync_bank.h"

#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync::tdscdma {

/// Finds the subframe timing and the SYNC-DL code.
///
/// The search is a grid of timing tiles by carrier offsets. When `effort` covers the
/// grid, all of it is searched. Otherwise the likeliest timings are searched at every
/// offset, and each dwell takes one more tile in turn, so that none is ruled out.
class dwpts_correlator : public first_stage<dwpts_peak>
{
public:
    /// The chip filter is centred on 0 Hz, which costs 1.2 dB here.
    static constexpr double widest_offset_hz = 300e3;

    struct config {
        double max_offset_hz = defaults::max_offset_hz;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of one timing, offset, drift and code.
        double false_alarm_probability =
            defaults::tdscdma_dwpts_correlator::false_alarm_probability;
        /// The work per dwell, in searches of every timing at one offset.
        double effort = defaults::tdscdma_dwpts_correlator::effort;
    };

    explicit dwpts_correlator(const config& settings);

    const char* name() const override { return "dwpts"; }
    void process(const dwell& input, std::vector<dwpts_peak>& out) override;

    /// For each sample of a subframe, counted from the start of the stream, the best
    /// score; zero where the dwell was not searched.
    span<const float> metric() const override { return d_metric; }

private:
    std::vector<int>
    choose_tiles(const levelled_signal& signal, int first, int subframes);
    void search_tile(const levelled_signal& signal,
                     const dwell& input,
                     int timing,
                     int subframes);

    config d_config;
    sync_bank d_bank;
    std::vector<double> d_offsets_hz;
    int d_next_in_turn = 0;
    std::vector<dwpts_peak> d_found;     ///< the best of each tile
    std::vector<dwpts_peak> d_best_scan; ///< all that the best tile and offset gave
    buffer<float> d_tile_scores;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
