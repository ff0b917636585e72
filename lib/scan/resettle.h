// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/heard_cell.h"
#include "scan/scan_plan.h"

namespace gr::cellsync {

/// Names a cell's channel again with what only a scan knows: which of the bands that
/// overlap was asked for, and the crystal's error from other cells. A cell without a
/// channel gets its measured frequency. `checks_aliases` says that the scan will look at
/// the cell from a second tuning; without that, one that may be an alias is left alone.
void resettle(heard_cell& heard,
              const scan_plan& plan,
              const std::optional<crystal_error>& lock,
              bool checks_aliases);

} // namespace gr::cellsync
