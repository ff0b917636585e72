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
/// offset, and each dwell takes one more tile in turn, so that none is ruled out. When
/// the dwell says where carriers are expected, any other offset must first pass a brief
/// look.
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
    /// One tile at one offset.
    struct scan {
        int timing; ///< in the dwell's first subframe
        double offset_hz;
        std::vector<dwpts_peak> found = {};
        std::vector<float> scores = {};
    };

    std::vector<int> choose_tiles(const dwell& input, int first, int subframes);
    std::vector<scan> choose_scans(const dwell& input, span<const int> timings) const;
    void scan_all(std::vector<scan>& scans, const dwell& input, int most_subframes) const;
    void gather(span<const scan> of_tile, const dwell& input);
    sync_bank& bank_in(scratch& memory) const;

    config d_config;
    std::vector<double> d_offsets_hz;
    int d_next_in_turn = 0;
    std::vector<dwpts_peak> d_found;     ///< the best of each tile
    std::vector<dwpts_peak> d_best_scan; ///< all that the best tile and offset gave
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
