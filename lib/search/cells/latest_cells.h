// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

void sort_strongest_first(std::vector<cell>& records);

/// Whether both name their operator or their cell identity, and differ in it.
bool have_other_names(const cell& a, const cell& b);

/// Keeps the last of each cell's updates, as a searcher sends them.
class latest_cells
{
public:
    /// Returns whether the cell is new.
    bool update(const cell& record);

    std::vector<cell> strongest_first() const;

private:
    std::vector<cell> d_cells;
};

} // namespace gr::cellsync
