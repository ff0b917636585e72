// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// Every standard. Nothing else in the engine, outside their own folders, names one.
const std::vector<standard>& all_standards();

/// Throws std::invalid_argument, listing the names, for an unknown one.
const standard& find_standard(const std::string& name);

} // namespace gr::cellsync
