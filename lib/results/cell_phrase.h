// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// Its standard, id, frequency and operator, for a line on stderr.
std::string cell_phrase(const cell& record);

} // namespace gr::cellsync
