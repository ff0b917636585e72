// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search.h>

#include <map>

namespace gr::cellsync {

/// The cells of an earlier result.
class known_cells
{
public:
    /// Lines for the user are added to `notes`, now and later.
    known_cells(const std::string& path, std::vector<std::string>& notes);

    void listen(const search_options& tuning);

    /// Sets the record's `change`, and takes the cell as heard.
    void compare(cell& record);

    std::vector<std::string> unheard() const;

private:
    struct entry {
        cell record; ///< its offset_hz may be no number
        bool is_listened_for = false;
        bool is_heard = false;
        bool is_told_changed = false;
    };

    std::vector<std::string>& d_notes;
    std::multimap<std::pair<std::string, int>, entry> d_entries; ///< by standard and id
};

} // namespace gr::cellsync
