// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/follower.h"
#include "search/lanes/rota.h"
#include "search/lanes/search_context.h"

#include <list>

namespace gr::cellsync {

/// Searches for one standard, dwell by dwell, in a row of lanes across the band, and
/// follows the carriers that they have found.
class standard_search
{
public:
    /// `stream` is that of a lane without a shift. The plan and the context must outlive
    /// it. Throws std::invalid_argument for options that the stages refuse.
    standard_search(const standard_plan& plan,
                    const tuning& stream,
                    search_context& context);

    /// Takes over the turns and the carriers of the same lanes from before a gap.
    void resume(const standard_search& earlier);

    /// Takes the levels of the input's latest blocks.
    void note(const band_levels& latest) { d_levels.add(latest); }

    /// Searches every dwell that the input has completed; with `input_ends`, the rest
    /// too.
    void catch_up(bool input_ends);

    const standard& searched() const { return *d_plan->searched; }
    const search_mode& mode() const { return *d_plan->mode; }
    near_miss best_miss() const;

private:
    void search_dwell(interval seen);
    rota::prospects survey();
    void sweep(lane::view way, span<const int> lanes, interval seen);
    void follow(interval seen);
    bool learn(lane& from);
    void note_carrier(const cell& record, double offset_hz);
    void look_longer(interval seen);

    const standard_plan* d_plan;
    search_context* d_context;
    tuning d_stream;
    dwell_clock d_clock;
    std::vector<lane> d_lanes;
    rota d_rota;
    band_levels d_levels; ///< since the last dwell
    change_watch d_changes;
    std::list<follower> d_followers;
    double d_now_s = 0; ///< the end of the dwell at hand, in the input's time
    std::int64_t d_dwells = 0;
    std::int64_t d_next_long_end; ///< counted in dwells
    bool d_found = false;         ///< in a dwell of the usual length
};

} // namespace gr::cellsync
