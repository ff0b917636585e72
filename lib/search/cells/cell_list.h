// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/carriers.h"

namespace gr::cellsync {

/// A cell as it stands after a sighting, and what else that has changed.
struct cell_update : cell {
    bool was_echo = false; ///< the sighting was left out of it

    /// Other cells that have turned out to be aliases or none, or to share their id. To
    /// be told of first.
    std::vector<cell> revised;
};

/// Merges sightings into one record per cell, in the input's own samples and hertz.
class cell_list
{
public:
    /// `stream` is the one that it was seen in.
    cell_update add(const sighting& latest, const tuning& stream);

    /// Strongest first.
    std::vector<cell> cells() const;

    /// Lines on what is doubtful or left out, for an input at this rate.
    std::vector<std::string> notes(double sample_rate) const;

private:
    known_cell* best_match(const known_cell& latest);
    std::vector<cell> review(known_cell& changed, bool with_places);

    std::vector<known_cell> d_cells;
};

} // namespace gr::cellsync
