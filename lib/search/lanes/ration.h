// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <optional>

namespace gr::cellsync {

/// How much work may be done: by the user's revisit time, and by the pace that a live
/// source sets. With neither, all of it.
class ration
{
public:
    /// As searcher::set_pace() takes it; it may be empty, and must outlive the ration.
    using pace = std::function<double()>;

    ration(std::optional<double> revisit_s, const pace& wait_s)
        : d_revisit_s(revisit_s), d_pace(&wait_s)
    {
    }

    /// The user has said how often places are searched.
    bool is_set() const { return d_revisit_s.has_value(); }
    bool wants_everything() const { return d_revisit_s == 0; }

    /// The most from one look at a place to the next, in dwells that are `step_s` apart.
    int stride(double step_s) const;

    /// How long a place must now have waited.
    double paced_wait_s() const { return *d_pace ? (*d_pace)() : 0; }

    /// From one look at a known carrier to the next.
    double follow_s() const;

    /// Even following must give way.
    bool is_overloaded() const;

private:
    std::optional<double> d_revisit_s;
    const pace* d_pace;
};

/// What the ration has let a search do, in seconds of input. Each standard's lanes
/// together count once.
struct coverage {
    double offered_s = 0;
    double left_out_s = 0;
    double longest_wait_s = 0;
};

} // namespace gr::cellsync
