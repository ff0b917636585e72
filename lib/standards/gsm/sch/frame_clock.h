// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/line_fit.h"

#include <cstdint>

namespace gr::cellsync::gsm {

/// Where a cell's frames begin in the stream, from the timing of its bursts.
class frame_clock
{
public:
    frame_clock(std::int64_t frame, double position, double max_clock_ppm);

    void add(std::int64_t frame, double position, double weight);

    /// Starts afresh from what it knows, when that has grown old: crystals wander.
    void age(std::int64_t frame);

    double position_of(std::int64_t frame) const;

    /// The first frame that begins at or after `position`.
    std::int64_t frame_from(double position) const;

    double ppm() const;
    double error_ppm() const;

private:
    double fit_error_ppm() const;
    double trust_in_fit() const;
    double expected_position(std::int64_t frame) const;

    // What was known beforehand
    std::int64_t d_frame;
    double d_position;
    double d_ppm = 0;
    double d_error_ppm;

    dsp::line_fit d_fit; ///< of how late the bursts were by that
    std::int64_t d_first_frame;
    std::int64_t d_last_frame;
};

} // namespace gr::cellsync::gsm
