// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// Whether a record is only a stronger cell seen again at another frequency: through a
/// filter's stopband, or as the mirror image that a receiver's unequal I and Q make.
bool is_faint_copy(const cell& weak, const cell& strong);

/// Removes those. `records` are strongest first.
void drop_faint_copies(std::vector<cell>& records);

} // namespace gr::cellsync
