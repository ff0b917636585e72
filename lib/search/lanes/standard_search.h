// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/lane.h"
#include "search/lanes/worker_pool.h"

namespace gr::cellsync {

/// What the searches for all standards in one stretch of the input share.
struct search_context {
    using listener = std::function<void(const sighting&, const tuning&)>;

    tuned_input input;
    worker_pool workers;
    listener report;

    // What the cells found so far tell the search for the others
    crystal_memory crystal;
    bool seen_plain = false; ///< a cell without I and Q swapped
    bool seen_swapped = false;
};

/// Searches for one standard, dwell by dwell, in a row of lanes across the band.
class standard_search
{
public:
    /// `stream` is that of a lane without a shift. The plan and the context must outlive
    /// it.
    standard_search(const standard_plan& plan,
                    const tuning& stream,
                    search_context& context);

    /// Searches every dwell that the input has completed; with `input_ends`, the rest
    /// too.
    void catch_up(bool input_ends);

    const standard& searched() const { return *d_plan->searched; }
    const search_mode& mode() const { return *d_plan->mode; }
    near_miss best_miss() const;

private:
    void search_dwell(interval seen);
    void order_lanes();
    void sweep(lane::view way, interval seen);
    bool learn(span<const int> lanes, interval seen);
    void look_longer(interval seen);

    const standard_plan* d_plan;
    search_context* d_context;
    dwell_clock d_clock;
    std::vector<lane> d_lanes;
    std::vector<int> d_order; ///< of the lanes, likeliest first
    std::int64_t d_dwells = 0;
    std::int64_t d_next_long_end; ///< counted in dwells
    bool d_found = false;         ///< in a dwell of the usual length
};

} // namespace gr::cellsync
