// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/standard.h"

namespace gr::cellsync {

double standard::dwell_s() const
{
    double longest_s = 0;
    for (const search_mode& mode : modes)
        longest_s = std::max(longest_s, mode.dwell_s());
    return longest_s;
}

bool standard::takes_hint(const std::string& flag) const
{
    return std::any_of(hints.begin(), hints.end(), [&](const hint_flag& hint) {
        return hint.name == flag;
    });
}

bool standard::agree_in(field_rule::merge_rule rule, const cell& a, const cell& b) const
{
    return std::all_of(fields.begin(), fields.end(), [&](const field_rule& each) {
        return each.merge != rule || each.is_equal(a, b);
    });
}

} // namespace gr::cellsync
