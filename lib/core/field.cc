// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/field.h"

namespace gr::cellsync {

const char* field_rule::name() const
{
    const char* found = "";
    std::visit(
        [&](auto own) {
            for_each_cell_field([&](const char* each_name, auto each) {
                if constexpr (std::is_same_v<decltype(each), std::decay_t<decltype(own)>>)
                    found = each == own ? each_name : found;
            });
        },
        member);
    return found;
}

bool field_rule::is_known(const cell& record) const
{
    return std::visit([&](auto own) { return (record.*own).has_value(); }, member);
}

bool field_rule::is_equal(const cell& a, const cell& b) const
{
    return std::visit([&](auto own) { return a.*own == b.*own; }, member);
}

void field_rule::copy(const cell& from, cell& to) const
{
    std::visit([&](auto own) { to.*own = from.*own; }, member);
}

std::vector<field_rule> common_fields()
{
    return { { &cell::sfn, field_rule::of_frame }, { &cell::snr_db, field_rule::level } };
}

} // namespace gr::cellsync
