// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/front_end/conditioner.h"
#include "search/lanes/search_plan.h"

namespace gr::cellsync {

/// What a search saw, apart from cells.
struct search_evidence {
    double sample_rate = 0;
    conditioner::statistics input;
    bool found_cells = false;
    std::vector<double> signals_hz; ///< wide signals in the spectrum, strongest first
    near_miss miss;
    const standard* missed = nullptr; ///< whose near miss it is
};

/// Lines that help a user who expected more cells.
std::vector<std::string> diagnose(const search_plan& plan, const search_evidence& seen);

} // namespace gr::cellsync
