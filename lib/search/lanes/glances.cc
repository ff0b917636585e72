// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/glances.h"

namespace gr::cellsync {

namespace {

// So many must agree. A cell that sends in every second dwell then rules glances out.
constexpr int steady_dwells = 3;

std::multiset<int> ids_in(const lane& searched)
{
    std::multiset<int> ids;
    for (const sighting& each : searched.sightings)
        ids.insert(each.found.record->id);
    return ids;
}

} // namespace

bool glances::are_possible() const { return d_length > 0 && d_agreeing >= steady_dwells; }

void glances::search(lane& searched, interval seen, lane::outlook known, scratch& memory)
{
    if (known.is_glance && d_is_foreign && d_ids.empty())
        return;
    if (known.is_glance) {
        searched.search(lane::plain, { seen.end - d_length, seen.end }, known, memory);
        if (ids_in(searched) == d_ids) {
            // It stands for the dwell, so that a series has no holes.
            for (sighting& each : searched.sightings)
                each.seen = seen;
            return;
        }
        searched.sightings.clear();
        d_agreeing = 0;
        known.is_glance = false;
    }
    searched.search(lane::plain, seen, known, memory);
    std::multiset<int> ids = ids_in(searched);
    d_agreeing = ids == d_ids ? std::min(d_agreeing + 1, steady_dwells) : 1;
    d_ids = std::move(ids);
}

} // namespace gr::cellsync
