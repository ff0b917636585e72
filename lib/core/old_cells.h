// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>

namespace gr::cellsync {

/// Removes the items whose timed_key was last seen long before the stream position `now`.
/// Each gap in the input gives a cell a new key, so a stage's memory would grow.
template <class Items>
void forget_old_cells(Items& items, double now, double rate_hz)
{
    constexpr double memory_s = 30;
    const auto is_old = [&](const auto& each) {
        return now - each.key().frame_start > memory_s * rate_hz;
    };
    items.erase(std::remove_if(items.begin(), items.end(), is_old), items.end());
}

} // namespace gr::cellsync
