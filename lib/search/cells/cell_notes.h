// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/carriers.h"

namespace gr::cellsync {

/// Lines on what is doubtful in the cells or left out of them, and why. `cells` are
/// strongest first.
std::vector<std::string> notes_on(const std::vector<settled_cell>& cells,
                                  double sample_rate);

} // namespace gr::cellsync
