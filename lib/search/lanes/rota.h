// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/change_watch.h"
#include "search/lanes/ration.h"
#include "search/lanes/search_plan.h"

namespace gr::cellsync {

/// Whose turn it is among the lanes of one standard. Times are the input's.
///
/// Unless the user sets a revisit time, a lane has every dwell at first. Then it rests
/// between its turns, but only while the spectrum stays as it was. Under a revisit
/// time, only a great change that ends a calm starts a look.
class rota
{
public:
    /// What is known of a dwell before it is searched. Offsets are the input's.
    struct prospects {
        std::vector<double> likely_hz; ///< where carriers seem to be, the likeliest first
        std::vector<double> reading_hz;        ///< carriers that have more to tell
        const change_watch* changes = nullptr; ///< without it, no lane rests
        bool has_cells = false;                ///< of any standard
    };

    /// The plan must outlive it.
    rota(const standard_plan& plan, std::optional<double> center_hz, double start_s);

    /// Goes on where the rota of the same lanes stopped, before a gap.
    void resume(const rota& earlier) { d_turns = earlier.d_turns; }

    /// The lanes that are due in the dwell that ends now, in the order to search them.
    std::vector<int> open(double now_s, const prospects& seen, const ration& allowed);

    /// Whether the pace, as it is at this moment, leaves time for a lane that is due.
    bool admits(int lane, const ration& allowed) const;

    /// Several threads may tell of different lanes at once.
    void mark_searched(int lane) { d_turns[lane].is_searched = true; }
    void mark_swapped(int lane);

    /// Ends the dwell, and adds what it has left out to `covered`.
    void close(coverage& covered);

    /// Whether a lane, if the input shows nothing, is to be tried with I and Q swapped.
    bool may_swap(int lane) const;

    /// Whether a lane is to be searched as if the raster were not known.
    bool is_thorough(int lane, bool raster_is_sure) const;

    /// Whether a strong cell off the raster would have shown in a lane's earlier looks.
    bool is_settled(int lane) const;

    /// Whether a lane that has every dwell would rest in this one, if it were one of many
    /// beside known cells.
    bool is_between_turns(int lane) const;

    /// Whether the lane that holds an offset has had the last two dwells.
    bool is_watching(double offset_hz) const;

private:
    struct turn {
        double searched_s; ///< the end of the last dwell that it had
        double weight = 1; ///< a likely lane's waiting counts for more
        int rank = 0;      ///< among the likely ones
        bool is_in_band = true;
        change changed = change::none;   ///< since its last look
        bool is_resting = false;         ///< in this dwell
        bool is_searched = false;        ///< in this dwell
        double stirred_s = 0;            ///< of its last great change
        std::int64_t stirred_dwells = 0; ///< with one, since it was last calm
        std::int64_t looks = 0;
        std::int64_t looks_in_a_row = 0;
        std::int64_t swapped_look = 0;
        std::optional<double> swapped_s = {};
    };

    int lane_at(double offset_hz) const;
    bool is_due(const turn& each, int stride) const;
    bool may_rest(const turn& each, bool has_cells) const;
    bool note_unrest(turn& each, int stride) const;
    int dwells_since(double then_s) const;
    double urgency_s(const turn& each) const;

    const standard_plan* d_plan;
    std::vector<turn> d_turns;
    double d_now_s = 0;
    std::int64_t d_dwells = 0;
};

} // namespace gr::cellsync
