// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/front_end/tuned_input.h"
#include "search/lanes/crystal.h"
#include "search/lanes/search_plan.h"

namespace gr::cellsync {

/// One standard's stages on one slice of the band.
class lane
{
public:
    /// The ways to look at the slice. Each has its own stages, as they keep state.
    enum view {
        plain,
        swapped,    ///< with I and Q swapped
        long_dwell, ///< at several dwells as one
        views
    };

    /// The plan must outlive it. Throws std::invalid_argument for options that the stages
    /// refuse.
    lane(const standard_plan& plan, const tuning& stream, tuned_input& input);

    const tuning& stream() const { return d_stream; }

    /// Appends to `sightings`. A long dwell is one that keep() has gathered.
    void search(view way,
                interval seen,
                const std::optional<raster_image>& raster,
                scratch& memory);

    /// Keeps the samples of a dwell for a long one.
    void keep(interval seen, scratch& memory);

    std::vector<sighting> sightings;

    /// With its offset in the input's baseband.
    near_miss best_miss() const;

private:
    span<const double> expected_offsets_hz(const raster_image& raster, double sense);

    const standard_plan* d_plan;
    const tuned_input* d_input;
    tuning d_stream;
    std::array<std::optional<stage_chain>, views> d_chains; ///< made when first used
    std::vector<double> d_expected_offsets_hz;
    buffer<sample> d_kept;
};

} // namespace gr::cellsync
