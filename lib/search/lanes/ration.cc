// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/ration.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr double usual_follow_s = 1.0 / 3;

// Following slows down only once a place must wait this many times as long.
constexpr double follows_per_paced_wait = 60;

} // namespace

int ration::stride(double step_s) const
{
    return std::max(
        1, static_cast<int>(std::min(d_revisit_s.value_or(0) / step_s + 1e-6, 1e9)));
}

double ration::follow_s() const
{
    const double wait_s = paced_wait_s();
    return std::max(std::min(std::max(d_revisit_s.value_or(0), wait_s), usual_follow_s),
                    wait_s / follows_per_paced_wait);
}

bool ration::is_overloaded() const
{
    return paced_wait_s() > usual_follow_s * follows_per_paced_wait;
}

} // namespace gr::cellsync
