// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>

namespace gr::cellsync {

struct standard_summary {
    std::string name;  ///< in records and options
    std::string title; ///< for people
    double frame_s;

    /// The names of its own fields, each with the title of its column, if it has one.
    std::vector<std::pair<std::string, std::string>> fields;
};

CELLSYNC_API std::vector<standard_summary> standards();

/// Whether two records have one standard and id, wherever they lie.
CELLSYNC_API bool same_identity(const cell& a, const cell& b);

/// Whether they are also on one carrier.
CELLSYNC_API bool same_cell(const cell& a, const cell& b);

} // namespace gr::cellsync
