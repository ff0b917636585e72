// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/field.h"

namespace gr::cellsync::ofdm {

inline field_rule ports_field()
{
    return { &cell::ports, field_rule::latest, "Ports", [](const cell& record) {
                return std::to_string(*record.ports) +
                       (record.ports == 1 ? " port" : " ports");
            } };
}

inline field_rule prefix_field()
{
    return { &cell::cp, field_rule::latest, "", [](const cell& record) {
                return std::string(record.cp == "extended" ? "extended CP" : "");
            } };
}

} // namespace gr::cellsync::ofdm
