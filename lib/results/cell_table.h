// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// The table of a series, which comes in parts. Its heading is repeated only when a
/// column appears or widens.
class series_table
{
public:
    std::string text(const std::vector<cell>& rows);

private:
    std::vector<std::size_t> d_widths;
};

} // namespace gr::cellsync
