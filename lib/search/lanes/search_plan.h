// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"
#include "search/front_end/tuning.h"

#include <gr_cellsync/search.h>

namespace gr::cellsync {

/// One mode of a standard over a row of equal slices of the input's band, its "lanes".
struct standard_plan {
    const standard* searched;
    const search_mode* mode;
    std::vector<double> shifts_hz; ///< the middle of each, lowest first
    stage_options options;
    stage_options following; ///< for the stages that follow a known carrier

    /// It is one lane about a carrier that the user has placed, and cheap enough never to
    /// rest.
    bool is_narrow;
    bool tries_swapped;

    double step_s() const { return mode->dwells.step / mode->rate_hz; }
};

/// Which standards to search for, and where.
struct search_plan {
    std::vector<standard_plan> standards;
    std::vector<std::string> searched; ///< a phrase for each standard
    std::vector<std::string> notes;    ///< a line for each that was skipped
};

/// Throws std::invalid_argument for options that cannot be met.
search_plan plan_search(const search_options& options, const stream_origin& origin);

} // namespace gr::cellsync
