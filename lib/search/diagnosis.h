// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/pipeline.h"
#include "search/conditioner.h"
#include "search/search_plan.h"

namespace gr::cellsync {

/// The near miss of a search, with where it was made.
struct lane_miss {
    near_miss miss;
    const lane_plan* lane = nullptr;
};

/// Lines that help a user who expected more cells.
std::vector<std::string> diagnose(const search_plan& plan,
                                  double sample_rate,
                                  const conditioner::statistics& input,
                                  const lane_miss& best);

} // namespace gr::cellsync
