// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/sweep.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

sweep::sweep(const std::vector<carrier_group>& groups, double cover_ppm)
    : d_cover_ppm(cover_ppm)
{
    add(groups);
}

void sweep::add(const std::vector<carrier_group>& groups)
{
    for (const carrier_group& group : groups)
        d_rows.push_back({ group });
}

bool sweep::is_due(const row& each, double assumed_ppm) const
{
    return !each.is_final &&
           (!each.searched_at_ppm ||
            std::abs(*each.searched_at_ppm - assumed_ppm) > d_cover_ppm);
}

const carrier_group* sweep::next(double assumed_ppm)
{
    halve_at_edge_of_reach();
    for (d_index = 0; d_index < d_rows.size(); ++d_index)
        if (is_due(d_rows[d_index], assumed_ppm))
            return &d_rows[d_index].group;
    return nullptr;
}

/// A group whose centre is out of reach may have carriers that are not.
void sweep::halve_at_edge_of_reach()
{
    for (auto lower = d_rows.begin(); lower + 1 < d_rows.end(); ++lower) {
        const auto upper = lower + 1;
        const auto lost = lower->is_unreachable ? lower : upper;
        const auto reached = lower->is_unreachable ? upper : lower;
        const carrier_group whole = lost->group;
        const long pairs =
            std::lround((whole.high_hz - whole.low_hz) / whole.step_hz) / 2;
        if (!lost->is_unreachable || !reached->searched_at_ppm || pairs < 2 ||
            lower->group.high_hz != upper->group.low_hz)
            continue;
        const long lower_points = pairs - pairs % 2;
        row first{ whole };
        *lost = first;
        first.group.high_hz = lost->group.low_hz =
            whole.low_hz + static_cast<double>(lower_points) * whole.step_hz;
        d_rows.insert(lost, first);
        return;
    }
}

void sweep::mark_searched(double assumed_ppm, bool is_locked)
{
    d_rows[d_index].searched_at_ppm = assumed_ppm;
    d_rows[d_index].is_final = is_locked;
}

void sweep::mark_unreachable()
{
    // One that only a later step has moved out of reach was not missed.
    d_rows[d_index].is_unreachable = !d_rows[d_index].searched_at_ppm;
    d_rows[d_index].is_final = true;
}

void sweep::close()
{
    for (row& each : d_rows)
        each.is_final = true;
}

int sweep::reopen()
{
    int due = 0;
    for (row& each : d_rows)
        if (!each.is_unreachable) {
            each = { each.group };
            ++due;
        }
    return due;
}

double sweep::share_done(double assumed_ppm) const
{
    const auto due = std::count_if(d_rows.begin(), d_rows.end(), [&](const row& each) {
        return is_due(each, assumed_ppm);
    });
    return 1 - static_cast<double>(due) / length(d_rows);
}

std::vector<carrier_group> sweep::unreached() const
{
    std::vector<carrier_group> lost;
    for (const row& each : d_rows)
        if (each.is_unreachable)
            lost.push_back(each.group);
    return joined(lost);
}

} // namespace gr::cellsync
