// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/timing_line.h"
#include "standards/nbiot/findings.h"
#include "standards/nbiot/waveform.h"

#include <deque>

namespace gr::cellsync::nbiot {

/// Follows one NPSS from dwell to dwell. The timing is a line through that of the latest
/// frames, and its slope measures the clock.
class npss_track
{
public:
    /// What one dwell has shown.
    struct evidence {
        int frames = 0;
        double score = 0; ///< on noise, a sum of that many powers of mean 1
        double power = 0; ///< of one element, on average
        bool timing_jumps = false;
    };

    /// Starts from a match, which it refines.
    npss_track(const dwell& input,
               const timeline& match,
               double max_clock_ppm,
               subframe_reader& reader);

    /// Measures a dwell, and moves to what it shows if that passes for an NPSS.
    bool follow(const dwell& input, subframe_reader& reader);

    /// `frame_start` is the first in the dwell.
    timeline in(const dwell& input) const;

    const evidence& latest() const { return d_latest; }
    std::optional<double> clock_error_ppm() const { return d_clock_error_ppm; }

private:
    struct arrival {
        double frame;    ///< counted from the one at d_start
        double position; ///< of its start, in the stream
        double weight;
        double power;
    };

    void measure(const dwell& input, subframe_reader& reader);
    void adopt(double memory);
    void fit_line(double first_fresh_frame);

    double d_max_drift;
    double d_start; ///< of some frame, in the stream
    double d_stretch;
    double d_offset_hz;
    double d_offset_weight = 0;
    std::optional<double> d_clock_error_ppm;
    std::deque<arrival> d_arrivals;

    // From measure() to adopt()
    evidence d_latest;
    std::vector<arrival> d_fresh;
    double d_offset_error_hz = 0;
    double d_fresh_weight = 0;
};

} // namespace gr::cellsync::nbiot
