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

    /// What a search may take for granted.
    struct outlook {
        const raster_forecast* raster = nullptr;
        bool only_expected = false;
        bool is_mirrored = false; ///< I and Q are swapped, and the stages take them so
        bool is_glance = false;
    };

    /// The mode and the options must outlive it. `source` is what it reads of the input:
    /// `stream` itself, or the same with another shift.
    lane(const search_mode& mode,
         const stage_options& options,
         const tuned_input& input,
         const tuning& source,
         const tuning& stream)
        : d_mode(&mode),
          d_options(&options),
          d_input(&input),
          d_source(source),
          d_stream(stream)
    {
    }

    const tuning& stream() const { return d_stream; }

    /// Makes the stages if they are not there. Throws std::invalid_argument for options
    /// that they refuse.
    stage_chain& stages(view way);

    /// Appends to `sightings`. A long dwell is one that keep() has gathered.
    void search(view way, interval seen, const outlook& known, scratch& memory);

    /// Keeps the samples of a dwell for a long one.
    void keep(interval seen, scratch& memory);
    void drop_kept() { buffer<sample>().swap(d_kept); }

    std::vector<sighting> sightings;

    /// With its offset in the input's baseband.
    near_miss best_miss() const;

private:
    /// Returns the energy.
    double read(std::int64_t first, span<sample> out, scratch& memory) const;
    void expect(const outlook& known, double sense, dwell& input);

    const search_mode* d_mode;
    const stage_options* d_options;
    const tuned_input* d_input;
    tuning d_source;
    tuning d_stream;
    std::array<std::optional<stage_chain>, views> d_chains;
    std::vector<double> d_expected_offsets_hz;
    buffer<sample> d_kept;
};

} // namespace gr::cellsync
