// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// How far a cell of a sweep is believed: see second_look.
enum class standing { believed, unchecked, suspect };

/// A cell of a scan, and where it lies on the radio's own dial.
struct heard_cell {
    cell record;
    double seen_hz;
    standing trust = standing::believed;

    /// With the clock's error taken out.
    double true_hz() const { return seen_hz * (1 + 1e-6 * record.clock_ppm.value_or(0)); }
};

using heard_cells = std::vector<heard_cell>;

/// The radio's crystal error, as all the cells show it.
struct crystal_error {
    double ppm;           ///< their median
    double spread;        ///< how far from that the truth may lie, in ppm
    bool is_tied = false; ///< the carriers appear just where that error puts them
};

/// Empty for no cells. Suspects count only when there is no other, and a crystal
/// warms, so only the latest cells do.
std::optional<crystal_error> crystal_error_of(const heard_cells& all);

/// Whether two are one cell.
bool same_heard(const heard_cell& a, const heard_cell& b);

/// Where a cell lies on the dial, when its offset is from `center_hz`.
double seen_hz_of(const cell& record, double center_hz);

/// The `identity_rate_hz` of the cell's standard.
double operator_rate_of(const cell& record);

/// A carrier that the edge of a tuning cuts can show again beside itself, closer
/// than true carriers of its standard ever lie.
bool is_echo(const heard_cell& heard, const heard_cells& all);

/// Such echoes are, by 40 kHz; but so may a true cell be, behind a downconverter.
bool is_off_raster(const heard_cell& heard);

bool belongs_to(const cell& record, const plmn& network);

} // namespace gr::cellsync
