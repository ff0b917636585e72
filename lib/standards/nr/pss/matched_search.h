// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "standards/nr/frame.h"
#include "standards/nr/pss/peak.h"

namespace gr::cellsync::nr {

/// Finds weak PSS with a matched filter for each root and offset. Peaks too weak to pass
/// alone are summed with the later and earlier bursts, along every drift of the clock.
///
/// The filters run at one sample per chip, half the stream's rate. Every other offset is
/// half a chip late, which wins back half of what that loses.
class matched_search
{
public:
    static constexpr int steps_per_subcarrier = 2;

    /// The probability is that of a peak at each position, root and offset.
    matched_search(const numerology& spacing,
                   double max_clock_ppm,
                   double false_alarm_probability);

    /// `offsets` are in steps, and rise.
    void run(const dwell& input, span<const int> offsets, std::vector<pss_peak>& out);

private:
    struct filter {
        int offset;
        int root;
    };
    class spectra;

    /// `levels` are the filter's powers over the noise, one for each chip.
    void pick_peaks(span<const std::uint16_t> levels,
                    filter tried,
                    std::vector<pss_peak>& out) const;

    /// Makes the peak the best sum of bursts through it, if that scores more.
    void add_bursts(span<const std::uint16_t> levels, int row, pss_peak& peak) const;

    int d_period_rows;
    double d_max_clock_ppm;
    double d_probability;
    double d_clock_ppm = 0;           ///< the middle of the drifts that are tried
    double d_clock_doubt_ppm = 0;     ///< and how far they reach
    std::vector<double> d_thresholds; ///< by the number of bursts, less one
};

} // namespace gr::cellsync::nr
