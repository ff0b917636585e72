// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/front_end/tuning.h"

namespace gr::cellsync {

/// Merges sightings into one record per cell, in the input's own samples and hertz.
class cell_list
{
public:
    /// Returns the cell as it now stands. `stream` is the one that it was seen in.
    cell add(const sighting& latest, const tuning& stream);

    /// Strongest first.
    std::vector<cell> cells() const;

    /// Lines on what is doubtful or left out, for an input at this rate.
    std::vector<std::string> notes(double sample_rate) const;

private:
    struct entry {
        cell record;
        /// Of its first sighting, which offset_hz refers to.
        std::optional<double> center_hz;
        int sightings = 0;
        double clock_weight = 0; ///< the sum of 1 / error^2
        double weighted_clock_ppm = 0;
    };

    cell finished(const entry& known) const;

    std::vector<entry> d_entries;
};

} // namespace gr::cellsync
