// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/place.h"

#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

struct fix {
    double time_s;
    std::optional<place> where; ///< empty when the receiver says that it has none
};

/// Where a receiver was, over time.
class track
{
public:
    /// A fix serves for so long before and after it, where there is no other.
    static constexpr double held_s = 3;

    /// In any order.
    explicit track(std::vector<fix> fixes = {});

    /// Adds one at the end, and forgets those more than `kept_s` before it.
    void extend(const fix& latest, double kept_s);

    std::optional<place> at(double time_s) const;

    const std::vector<fix>& fixes() const { return d_fixes; }

private:
    std::vector<fix> d_fixes;
    double d_longest_step_s; ///< a longer one is a hole
};

} // namespace gr::cellsync
