// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/lane.h"

#include <set>

namespace gr::cellsync {

/// Spares the lane of a narrow search most of its work once it knows its cells. Between
/// its turns it gets only the end of each dwell, unless that shows other cells than the
/// whole dwells did, or fewer. A mode that neither the band nor any cell has does without
/// even that.
class glances
{
public:
    glances(const search_mode& mode, std::optional<double> center_hz)
        : d_length(mode.glance_length),
          d_is_foreign(center_hz && mode.is_foreign_at(*center_hz))
    {
    }

    /// The mode has them, and the last few whole dwells have shown the same cells.
    bool are_possible() const;

    /// As lane::search() in the plain view, but all of `seen` is searched only if `known`
    /// asks for no glance, or that fails. The lane must hold no sightings.
    void search(lane& searched, interval seen, lane::outlook known, scratch& memory);

private:
    int d_length;
    bool d_is_foreign;
    std::multiset<int> d_ids; ///< of the cells in the last whole dwell
    /// The whole dwells in a row that had them, since a glance failed.
    int d_agreeing = 0;
};

} // namespace gr::cellsync
