// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/pipeline.h"
#include "search/tuner.h"

namespace gr::cellsync {

/// Merges sightings into one record per cell, in the input's own samples and hertz.
class cell_list
{
public:
    explicit cell_list(std::optional<double> center_hz = {}) : d_center_hz(center_hz) {}

    /// Returns the cell as it now stands. `stream` is the one that it was seen in.
    cell add(const sighting& latest, const tuning& stream);

    /// Strongest first.
    std::vector<cell> cells() const;

private:
    struct entry {
        cell record;
        int sightings = 0;
        double clock_weight = 0; ///< the sum of 1 / error^2
        double weighted_clock_ppm = 0;
    };

    cell finished(const entry& known) const;

    std::optional<double> d_center_hz;
    std::vector<entry> d_entries;
};

} // namespace gr::cellsync
