// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/line_fit.h"

#include <cstdint>
#include <vector>

namespace gr::cellsync::gsm {

/// Where a cell's frames begin in the stream, from the timing of its bursts.
class frame_clock
{
public:
    frame_clock(std::int64_t frame, double position, double max_clock_ppm);

    /// The frame lies before or after all that were added.
    void add(std::int64_t frame, double position, double weight);

    /// Starts afresh from what it knows, when that has grown old: crystals wander.
    void age(std::int64_t frame);

    double position_of(std::int64_t frame) const;

    /// The first frame that begins at or after `position`.
    std::int64_t frame_from(double position) const;

    double ppm() const;
    double error_ppm() const;

private:
    struct timing {
        double frame; ///< since `d_frame`
        double late;  ///< in samples, by what was known beforehand
        double weight;
    };

    double slope_of_likeliest_step() const;
    double fit_error_ppm() const;
    double expected_position(std::int64_t frame) const;

    // What was known beforehand
    std::int64_t d_frame;
    double d_position;
    double d_ppm = 0;
    double d_error_ppm;

    std::vector<timing> d_timings; ///< earliest first
    dsp::line_fit d_fit;
    double d_trust = 0; ///< in its slope, from 0 to 1
};

} // namespace gr::cellsync::gsm
