// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// A cell of a scan, and where it lies on the radio's own dial.
struct heard_cell {
    cell record;
    double seen_hz;
};

using heard_cells = std::vector<heard_cell>;

/// The radio's crystal error, as all the cells show it.
struct crystal_error {
    double ppm;    ///< their median
    double spread; ///< how far from that the truth may lie, in ppm
};

/// Empty for no cells.
std::optional<crystal_error> crystal_error_of(const heard_cells& cells);

/// Where a cell lies on the dial, when its offset is from `center_hz`.
double seen_hz_of(const cell& record, double center_hz);

/// The `identity_rate_hz` of the cell's standard.
double operator_rate_of(const cell& record);

bool belongs_to(const cell& record, const plmn& network);

} // namespace gr::cellsync
