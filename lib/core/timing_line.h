// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <cmath>
#include <vector>

namespace gr::cellsync {

/// How late a burst came.
struct burst_timing {
    double time;
    double late;
    double weight; ///< in proportion to the inverse variance
};

/// The drift of a signal that shows its timing burst by burst. Lost samples move the
/// timing in steps, which one line would take for drift, so this is a line in pieces that
/// share their slope.
class timing_line
{
public:
    timing_line() = default;
    /// `bursts` are in the order of time. Fading moves them by less than `step_floor`.
    /// A few bursts may lie on a line by luck: one of weight 1 is taken to have at least
    /// `unit_variance`.
    timing_line(span<const burst_timing> bursts,
                double step_floor,
                double unit_variance = 0);

    double slope() const { return d_slope; }
    /// It allows for steps that are not certain. Infinite from too few bursts.
    double slope_error() const { return d_slope_error; }

    /// The weighted mean of the piece that holds this time.
    burst_timing middle_near(double time) const;

    /// Whether the signal came clearly earlier from some burst at or after `time` on, and
    /// never later, as when samples are lost.
    bool jumps_from(double time) const { return d_last_jump >= time; }

private:
    struct piece {
        double first_time;
        burst_timing middle;
    };

    std::vector<piece> d_pieces;
    double d_slope = 0;
    double d_slope_error = HUGE_VAL;
    double d_last_jump = -HUGE_VAL;
};

/// How far fading may have moved a signal's timing, in seconds, unseen by the scatter of
/// a short fit. Paths that take turns change its level too: `powers` are its bursts', in
/// the order of time.
double fading_wander_s(span<const double> powers);

} // namespace gr::cellsync
