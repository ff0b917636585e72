// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/plmn.h"
#include "support/json.h"

namespace gr::cellsync {

/// As "250-02", or an object of `mcc` and `mnc`.
inline void read_json(const json& value, const std::string& key, plmn& out)
{
    if (value.is_string()) {
        out = parse_plmn(value.get<std::string>());
        return;
    }
    if (value.size() != 2 || !value.contains("mcc") || !value.contains("mnc"))
        refuse(value, key, "an object of mcc and mnc");
    read_json(value["mcc"], "mcc", out.mcc);
    read_json(value["mnc"], "mnc", out.mnc);
}

} // namespace gr::cellsync
