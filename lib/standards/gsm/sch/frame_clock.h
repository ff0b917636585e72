// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/timing_line.h"

#include <cstdint>
#include <vector>

namespace gr::cellsync::gsm {

/// What one burst shows of the timing.
struct burst_arrival {
    double position = 0; ///< in the stream
    double weight = 0;   ///< in proportion to its inverse variance; 0 when it is unknown
    double power = 1;    ///< at the input's level
};

/// Where a cell's frames begin in the stream, from the timing of its bursts.
class frame_clock
{
public:
    frame_clock(std::int64_t frame, double position, double max_clock_ppm);

    /// The frame lies before or after all that were added.
    void add(std::int64_t frame, const burst_arrival& burst);

    /// Starts afresh from what it knows, when that has grown old: crystals wander.
    void age(std::int64_t frame);

    double position_of(std::int64_t frame) const;

    /// The first frame that begins at or after `position`.
    std::int64_t frame_from(double position) const;

    double ppm() const;
    double error_ppm() const { return d_error_ppm; }

    /// Whether samples were lost just before this frame or a later one.
    bool jumps_from(std::int64_t frame) const;

private:
    double fit_error_ppm() const;
    double expected_position(std::int64_t frame) const;

    // What was known beforehand
    std::int64_t d_frame;
    double d_position;
    double d_ppm = 0;
    double d_prior_error_ppm;

    /// Earliest first: frames since `d_frame`, and samples by what was known beforehand.
    std::vector<burst_timing> d_timings;
    std::vector<double> d_powers;
    timing_line d_fit;
    double d_error_ppm;
    double d_trust = 0; ///< in its slope, from 0 to 1
};

} // namespace gr::cellsync::gsm
