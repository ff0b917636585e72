// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "tdscdma/sync_bank.h"

namespace gr::cellsync::tdscdma {

/// Finds the subframe timing and the SYNC-DL code.
///
/// The search is a grid of timing tiles by carrier offsets. When `effort` covers the
/// grid, all of it is searched. Otherwise the likeliest timings are searched at every
/// offset, and each dwell takes one more tile in turn, so that none is ruled out.
///
/// Findings: `code` is the group, `position` a SYNC-DL near the dwell's middle, and
/// `conjugated` says that its chips turn backwards.
class dwpts_correlator : public stage
{
public:
    /// The chip filter is centred on 0 Hz, which costs 1.2 dB here.
    static constexpr double widest_offset_hz = 300e3;

    struct config {
        double max_offset_hz = 150e3;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of one timing, offset, drift and code.
        double false_alarm_probability = 1e-7;
        /// The work per dwell, in searches of every timing at one offset.
        double effort = 2;
    };

    explicit dwpts_correlator(const config& settings);

    const char* name() const override { return "dwpts"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// For each sample of a subframe, counted from the start of the stream, the best
    /// score; zero where the dwell was not searched.
    span<const float> metric() const override { return d_metric; }

private:
    std::vector<int>
    choose_tiles(const levelled_signal& signal, int first, int subframes);
    void search_tile(const levelled_signal& signal,
                     std::int64_t begin,
                     int timing,
                     int subframes);

    config d_config;
    sync_bank d_bank;
    std::vector<double> d_offsets_hz;
    int d_next_in_turn = 0;
    std::vector<finding> d_found;     ///< the best of each tile
    std::vector<finding> d_best_scan; ///< all that the best tile and offset gave
    buffer<float> d_tile_scores;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
