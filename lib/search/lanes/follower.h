// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/lane.h"
#include "search/lanes/ration.h"

#include <map>

namespace gr::cellsync {

/// Follows the cells of a known carrier while its lane is not searched. It runs the
/// standard's own stages on a lane too narrow to need a search in frequency, and only a
/// few times a second once they have nothing more to read.
class follower
{
public:
    /// Of its stages. A carrier that moves further gets a new follower.
    static constexpr double reach_hz = 3e3;

    /// What outlives a gap in the input. Times are the input's.
    struct carrier {
        double offset_hz; ///< in the input's baseband
        lane::view way;
        double found_s;
        double seen_s = found_s;
        double tried_s = found_s;
        double waking_s = found_s; ///< the first of the latest tries in a row
        double eager_until_s = found_s;
        std::map<int, bool> is_read = {}; ///< whether each cell has named itself, by id
    };

    /// The plan must outlive it. `beside` is the stream of any of its lanes.
    follower(const standard_plan& plan,
             const tuned_input& input,
             const tuning& beside,
             carrier known);

    const carrier& known() const { return d_known; }
    lane& track() { return d_lane; }

    bool holds(double offset_hz, lane::view way) const;

    /// One of its cells has been seen, by it or by a lane.
    void note(const cell& record, double now_s);

    /// Whether one of its cells may yet name itself, if it gets every dwell.
    bool is_reading(double now_s) const;

    /// Whether the dwell that ends now is to be looked at.
    bool is_due(double now_s, const ration& allowed) const;
    void follow(interval seen, double now_s, scratch& memory);

    /// Its lane has searched the dwell that ends now, and the one before.
    void leave_to_lane(double now_s) { d_known.tried_s = now_s; }

    bool is_lost() const;

private:
    bool is_retrying() const;

    const standard_plan* d_plan;
    carrier d_known;
    lane d_lane;
};

} // namespace gr::cellsync
