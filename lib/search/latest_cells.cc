// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/latest_cells.h"

#include "core/finding.h"
#include "search/faint_copies.h"

#include <algorithm>

namespace gr::cellsync {

bool same_cell(const cell& a, const cell& b)
{
    return a.id == b.id && a.standard == b.standard && a.scheme == b.scheme &&
           std::abs(a.offset_hz - b.offset_hz) < same_carrier_hz;
}

void sort_strongest_first(std::vector<cell>& records)
{
    std::stable_sort(records.begin(), records.end(), [](const cell& a, const cell& b) {
        return a.power_dbfs > b.power_dbfs;
    });
}

bool latest_cells::update(const cell& record)
{
    // After a retune, another carrier may have the same offset.
    const auto known =
        std::find_if(d_cells.begin(), d_cells.end(), [&](const cell& each) {
            return same_cell(each, record) &&
                   (!each.channel || !record.channel || each.channel == record.channel);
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
