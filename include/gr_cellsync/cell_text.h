// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>

#include <vector>

/// Cells as text. Lines end in a newline.
namespace gr::cellsync {

CELLSYNC_API std::string json_line(const cell& record);

/// The columns are the same for every cell; what is not known is left empty.
CELLSYNC_API std::string csv_header();
CELLSYNC_API std::string csv_line(const cell& record);

/// A feature on one line, which has no end. `number` must differ from that of any other.
CELLSYNC_API std::string geojson_feature(const cell& record, std::uint64_t number);

/// A collection of points. A cell without a place has no geometry.
CELLSYNC_API std::string geojson_text(const std::vector<cell>& records);

/// For people: aligned, with only the columns that some cell fills. Empty for no cells.
CELLSYNC_API std::string table_text(const std::vector<cell>& records);

} // namespace gr::cellsync
