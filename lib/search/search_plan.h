// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"
#include "search/tuning.h"

#include <gr_cellsync/search.h>

namespace gr::cellsync {

/// One standard over one slice of the input's band.
struct lane_plan {
    const standard* searched;
    double shift_hz; ///< the middle of the slice
    stage_options options;
};

/// Which standards to search for, and where.
struct search_plan {
    std::vector<lane_plan> lanes;
    std::vector<std::string> searched; ///< a phrase for each standard
    std::vector<std::string> notes;    ///< a line for each that was skipped
};

/// Throws std::invalid_argument for options that cannot be met.
search_plan plan_search(const search_options& options, const stream_origin& origin);

} // namespace gr::cellsync
