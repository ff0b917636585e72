// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/latest_cells.h"

#include "core/finding.h"
#include "search/cells/faint_copies.h"

#include <gr_cellsync/standards.h>

#include <algorithm>

namespace gr::cellsync {

namespace {

bool is_update_of(const cell& earlier, const cell& later)
{
    // Two cells in conflict may be alike in all but their timing.
    if (have_other_names(earlier, later) || (earlier.id_conflict && later.id_conflict &&
                                             earlier.frame_start != later.frame_start))
        return false;
    // An alias has another frequency once it is known for one.
    return same_cell(earlier, later) ||
           (earlier.aliased != later.aliased && same_identity(earlier, later) &&
            same_carrier(earlier.offset_hz, later.offset_hz));
}

} // namespace

bool have_other_names(const cell& a, const cell& b)
{
    const auto differ = [&](auto member) {
        return a.*member && b.*member && a.*member != b.*member;
    };
    return differ(&cell::mcc) || differ(&cell::mnc) || differ(&cell::cell_identity);
}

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
            return is_update_of(each, record);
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
