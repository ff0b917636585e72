// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/findings.h"

namespace gr::cellsync::lte {

/// The cells that pilots have confirmed lately, with where their frames are due.
class cell_tracks
{
public:
    /// Forgets those that have not been seen for a while before `input`.
    void expire(const dwell& input);

    /// The cell as it was last measured, if `candidate` is that cell at the timing due.
    const found_cell* match(const found_cell& candidate) const;

    void update(const found_cell& confirmed);

private:
    std::vector<found_cell> d_cells;
};

} // namespace gr::cellsync::lte
