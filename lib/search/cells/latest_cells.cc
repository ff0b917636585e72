// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/latest_cells.h"

#include "search/cells/faint_copies.h"

#include <gr_cellsync/standards.h>

#include <algorithm>

namespace gr::cellsync {

void sort_strongest_first(std::vector<cell>& records)
{
    std::stable_sort(records.begin(), records.end(), [](const cell& a, const cell& b) {
        return a.power_dbfs > b.power_dbfs;
    });
}

bool latest_cells::update(const cell& record)
{
    const auto known =
        std::find_if(d_cells.begin(), d_cells.end(), [&](const cell& each) {
            return same_cell(each, record);
        });
    if (known == d_cells.end()) {
        d_cells.push_back(record);
        return true;
    }
    *known = record;
    return false;
}

std::vector<cell> latest_cells::strongest_first() const
{
    std::vector<cell> records = d_cells;
    sort_strongest_first(records);
    drop_faint_copies(records);
    return records;
}

} // namespace gr::cellsync
