// SPDX-License-Identifier: GPL-3.0-or-later
#include "registry/standards.h"

#include "core/choice.h"
#include "lte/standard.h"
#include "schemes/standard.h"
#include "tdscdma/standard.h"
#include "wcdma/standard.h"

namespace gr::cellsync {

const std::vector<standard>& all_standards()
{
    static const std::vector<standard> standards{
        lte::describe(),
        wcdma::describe(),
        tdscdma::describe(),
        schemes::describe(),
    };
    return standards;
}

const standard& find_standard(const std::string& name)
{
    std::vector<std::string> names;
    for (const standard& each : all_standards())
        names.push_back(each.name);
    return all_standards()[require_choice("standard", name, names)];
}

} // namespace gr::cellsync
