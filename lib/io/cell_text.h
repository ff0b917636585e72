// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <vector>

/// Cells as text. Every line ends in a newline.
namespace gr::cellsync {

std::string json_line(const cell& record);

/// The columns are the same for every cell; what is not known is left empty.
std::string csv_header();
std::string csv_line(const cell& record);

/// For people: aligned, with only the columns that some cell fills. Empty for no cells.
std::string table_text(const std::vector<cell>& records);

} // namespace gr::cellsync
