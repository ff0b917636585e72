// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <deque>

namespace gr::cellsync {

/// Where one cell's frames and carrier lie, from its latest sightings. Positions are in
/// samples of the input, and frames are counted from that of the first sighting.
class frame_track
{
public:
    /// A sighting further than `tolerance` from its place starts the track anew.
    frame_track(const cell& first, double nominal_length, double tolerance);

    /// How far from the track a sighting lies, in samples.
    double error_of(const cell& sighted) const;
    void add(const cell& sighted);

    bool knows_clock() const;

    double start_of(std::int64_t frame) const;
    std::int64_t nearest_frame(double position) const;
    double offset_hz() const { return d_offset_hz; }
    const cell& latest() const { return d_latest; }

    /// The identity, the place and the number of one frame.
    cell describe(std::int64_t frame) const;

private:
    struct point {
        std::int64_t frame;
        double position;
        double offset_hz;
    };

    double d_nominal_length;
    double d_tolerance;
    std::deque<point> d_points;
    cell d_latest;
    cell d_numbered; ///< the last sighting that knew its frame's number
    std::int64_t d_numbered_frame = 0;
    int d_number_period = 0;
    double d_origin;
    double d_length;
    double d_offset_hz = 0;
    bool d_has_slipped = false;
};

} // namespace gr::cellsync
