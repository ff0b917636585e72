// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/conditioner.h"
#include "search/search_plan.h"

namespace gr::cellsync {

/// The near miss of a search, with where it was made.
struct standard_miss {
    near_miss miss;
    const standard* searched = nullptr;
};

/// Lines that help a user who expected more cells.
std::vector<std::string> diagnose(const search_plan& plan,
                                  double sample_rate,
                                  const conditioner::statistics& input,
                                  const standard_miss& best);

} // namespace gr::cellsync
