// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <functional>
#include <string_view>

namespace gr::cellsync {

/// Which fields a row must have.
enum class log_fields {
    identity, ///< `standard` and `id`; an `offset_hz` that is left out is no number
    all       ///< those that every record has
};

using row_handler = std::function<void(const cell&)>;

/// Reads JSON Lines, JSON, GeoJSON or CSV, as the text shows. Throws
/// std::invalid_argument naming the line. A last row that is cut short is noted.
void parse_log(std::string_view text,
               log_fields needed,
               std::vector<std::string>& notes,
               const row_handler& take);

/// Likewise, and names the file.
void read_log_file(const std::string& path,
                   log_fields needed,
                   std::vector<std::string>& notes,
                   const row_handler& take);

} // namespace gr::cellsync
