// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/track.h"

#include "dsp/types.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double shortest_hole_s = 10;
constexpr double longest_step_s = 120;

// Many loggers write nothing while they stand still.
constexpr double standing_m = 30;
constexpr double longest_stand_s = 3600;

double degrees_east(const place& from, const place& to)
{
    return std::remainder(to.longitude - from.longitude, 360);
}

double distance_m(const place& a, const place& b)
{
    constexpr double metres_per_degree = 111195;
    return metres_per_degree *
           std::hypot(b.latitude - a.latitude,
                      degrees_east(a, b) * std::cos(a.latitude * pi / 180));
}

double usual_step_s(const std::vector<fix>& fixes)
{
    std::vector<double> steps;
    for (std::size_t i = 1; i < fixes.size(); ++i)
        if (fixes[i].time_s > fixes[i - 1].time_s)
            steps.push_back(fixes[i].time_s - fixes[i - 1].time_s);
    std::sort(steps.begin(), steps.end());
    return steps.empty() ? 0 : steps[(steps.size() - 1) / 2];
}

} // namespace

track::track(std::vector<fix> fixes) : d_fixes(std::move(fixes))
{
    std::stable_sort(d_fixes.begin(), d_fixes.end(), [](const fix& a, const fix& b) {
        return a.time_s < b.time_s;
    });
    d_longest_step_s =
        std::clamp(5 * usual_step_s(d_fixes), shortest_hole_s, longest_step_s);
}

void track::extend(const fix& latest, double kept_s)
{
    d_fixes.push_back(latest);
    d_fixes.erase(d_fixes.begin(),
                  std::find_if(d_fixes.begin(), d_fixes.end(), [&](const fix& each) {
                      return each.time_s >= latest.time_s - kept_s;
                  }));
}

std::optional<place> track::at(double time_s) const
{
    const auto next =
        std::partition_point(d_fixes.begin(), d_fixes.end(), [&](const fix& each) {
            return each.time_s <= time_s;
        });
    const fix before = next != d_fixes.begin() ? next[-1] : fix{ -HUGE_VAL, {} };
    const fix after = next != d_fixes.end() ? *next : fix{ HUGE_VAL, {} };
    const double since_s = time_s - before.time_s;
    const double step_s = after.time_s - before.time_s;
    if (before.where && after.where) {
        const place from = *before.where;
        const place to = *after.where;
        const double share = since_s / step_s;
        if (step_s <=
            (distance_m(from, to) < standing_m ? longest_stand_s : d_longest_step_s))
            return place{ from.latitude + share * (to.latitude - from.latitude),
                          std::remainder(from.longitude + share * degrees_east(from, to),
                                         360) };
    }
    if (since_s <= held_s)
        return before.where;
    return after.time_s - time_s <= held_s ? after.where : std::nullopt;
}

} // namespace gr::cellsync
