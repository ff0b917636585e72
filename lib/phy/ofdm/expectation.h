// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "dsp/maths.h"

namespace gr::cellsync::ofdm {

/// What a detector is told beforehand. Fewer hypotheses allow it a lower threshold.
struct expectation {
    /// The numbers of the cells that are wanted; empty for all.
    std::vector<int> codes;

    /// Where a frame of those cells begins, in samples from the start of the stream.
    std::optional<double> frame_start;
    double max_clock_ppm = default_max_clock_ppm;

    /// How many samples a cell may lie from that timing: a quarter of a symbol.
    double timing_reach = 32;

    bool wants(int code) const
    {
        return codes.empty() || std::count(codes.begin(), codes.end(), code) > 0;
    }

    /// Whether `position` lies a whole number of periods from the frame start, allowing
    /// for the drift between the two.
    bool fits(double position, double period) const
    {
        const double later = position - frame_start.value_or(position);
        return std::abs(dsp::wrap_centred(later, period)) <=
               timing_reach + std::abs(later) * max_clock_ppm * 1e-6;
    }
};

} // namespace gr::cellsync::ofdm
