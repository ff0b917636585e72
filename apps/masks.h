// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/hints.h>

#include <string>

namespace gr::cellsync::app {

/// Reads the list of --mask. Throws std::invalid_argument.
std::vector<excluded_cell> read_masks(const std::string& text);

} // namespace gr::cellsync::app
