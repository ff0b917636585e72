// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/series.h"

#include "search/cells/faint_copies.h"
#include "search/cells/latest_cells.h"
#include "support/limits.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {
constexpr double shortest_interval_s = 0.01;
constexpr double rounding_s = 1e-7;
} // namespace

series::series(double interval_s)
    : d_interval_s(require_range("the interval of a series",
                                 interval_s,
                                 shortest_interval_s,
                                 longest_duration_s))
{
}

void series::add(const cell& sighting)
{
    const auto index_at = [&](double seconds) {
        return static_cast<std::int64_t>(
            std::floor((seconds + rounding_s) / d_interval_s));
    };
    // It counts in the interval of its middle, and in any that it fills more than half
    // of.
    const double middle_s = (sighting.first_seen_s + sighting.last_seen_s) / 2;
    const std::int64_t middle = index_at(middle_s);
    const double cut_s = *std::prev(d_cuts_s.upper_bound(std::max(middle_s, 0.0)));
    for (auto index = index_at(sighting.first_seen_s);
         index <= index_at(sighting.last_seen_s);
         ++index) {
        const double begin_s = static_cast<double>(index) * d_interval_s;
        cell part = sighting;
        part.first_seen_s = std::max(part.first_seen_s, begin_s);
        part.last_seen_s = std::min(part.last_seen_s, begin_s + d_interval_s);
        if (index == middle ||
            part.last_seen_s - part.first_seen_s > d_interval_s / 2 + rounding_s)
            sum_for(part, d_open[{ index, cut_s }]).add(part);
    }
}

std::vector<cell> series::take_ended(double seconds)
{
    std::vector<cell> rows;
    if (d_open.empty() ||
        static_cast<double>(d_open.begin()->first.first + 1) * d_interval_s >
            seconds + rounding_s)
        return rows;
    for (const cell_sum& sum : d_open.begin()->second)
        rows.push_back(sum.total());
    d_open.erase(d_open.begin());
    sort_strongest_first(rows);
    drop_faint_copies(rows);
    return rows;
}

} // namespace gr::cellsync
