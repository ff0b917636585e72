// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/search_plan.h"
#include "search/tuned_input.h"
#include "search/worker_pool.h"

namespace gr::cellsync {

using sighting_listener = std::function<void(const sighting&, const tuning&)>;

/// What the cells found so far tell the search for the others, of any standard.
struct band_knowledge {
    /// Real carriers lie on one raster. The latest cell shows where the crystal has put
    /// it.
    struct raster {
        double carrier_hz; ///< in the input's baseband
        double stretch;
        double seen_s;
    };
    std::optional<raster> carriers;

    bool seen_plain = false; ///< a cell without I and Q swapped
    bool seen_swapped = false;
};

/// Searches for one standard, dwell by dwell, in a row of lanes across the band.
class standard_search
{
public:
    /// `stream` is that of a lane without a shift.
    standard_search(const standard_plan& plan, const tuning& stream, tuned_input& input);

    /// Searches every dwell that the input has completed; with `input_ends`, the rest
    /// too.
    void catch_up(bool input_ends,
                  band_knowledge& known,
                  worker_pool& workers,
                  const sighting_listener& report);

    const standard& searched() const { return *d_plan.searched; }

    /// With its offset in the input's baseband.
    near_miss best_miss() const;

private:
    struct lane {
        tuning stream;
        std::array<std::optional<stage_chain>, 2>
            chains; ///< plain and swapped, once used
        std::vector<double> expected_offsets_hz;
        std::vector<sighting> sightings;
    };

    void search_dwell(interval seen,
                      band_knowledge& known,
                      worker_pool& workers,
                      const sighting_listener& report);
    void sweep(interval seen, bool swapped, band_knowledge& known, worker_pool& workers);
    void order_lanes();
    void
    search_lane(lane& each, interval seen, bool swapped, const band_knowledge& known);

    standard_plan d_plan;
    const tuned_input* d_input;
    dwell_clock d_clock;
    std::int64_t d_dwells = 0;
    std::vector<lane> d_lanes;
    std::vector<int> d_order; ///< of the lanes, likeliest first
};

} // namespace gr::cellsync
