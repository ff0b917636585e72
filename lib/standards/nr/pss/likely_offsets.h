// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// Chooses the offsets that are worth matched filters, which cost too much for all: those
/// about the input's centre, since people tune to what they look for, and those about the
/// raster's points. The nearest come first, and later calls go on to the others in turn.
class likely_offsets
{
public:
    likely_offsets(const numerology& spacing, double max_offset_hz, double max_clock_ppm);

    /// In the steps of matched_search, rising. With `from_start`, the nearest again.
    std::vector<int> next(const dwell& input, bool from_start);

    /// Whether the offsets are so few that all can be searched all the time.
    bool is_one_carrier() const { return d_max_offset_hz <= d_step_hz; }

private:
    /// Where a cell is likely, and how far from there it may be.
    struct anchor {
        double offset_hz;
        double reach_hz;
    };
    std::vector<anchor> raster_anchors(const dwell& input) const;

    int d_scs_khz;
    double d_step_hz;
    double d_max_offset_hz;
    double d_max_clock_ppm;
    std::size_t d_done = 0;
};

} // namespace gr::cellsync::nr
