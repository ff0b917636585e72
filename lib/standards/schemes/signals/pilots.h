// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// An odd spacing, so that a symbol of pilots alone has no equal halves.
constexpr int pilot_spacing = 3;
constexpr int most_pilots_per_symbol = most_central_subcarriers / pilot_spacing;
constexpr int pilot_rows_per_frame = 2 * slots_per_frame;

/// The symbol that holds a frame's row of pilots, in slot row / 2. The second of a slot
/// moves about, so that the rows give the frequency without ambiguity.
inline int pilot_symbol(int row) { return row % 2 == 0 ? 0 : 1 + row / 2 % 5 % 3; }

/// The pilots of one cell, which are the same in every frame.
class cell_pilots
{
public:
    /// They depend on all that a receiver reports, so they confirm all of it.
    cell_pilots(const scheme& design, const identity& who, prefix_kind prefix);

    int lowest_subcarrier() const { return d_lowest_subcarrier; }
    const sample* row(int row) const { return d_values[row].data(); }

private:
    int d_lowest_subcarrier;
    std::array<std::array<sample, most_pilots_per_symbol>, pilot_rows_per_frame> d_values;
};

} // namespace gr::cellsync::schemes
