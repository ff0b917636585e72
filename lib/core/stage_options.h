// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/hints.h>

#include <string>

namespace gr::cellsync {

/// What the user may set for the stages of any standard.
struct stage_options {
    double max_offset_hz = defaults::max_offset_hz; ///< never more than `reach_hz`
    double max_clock_ppm = defaults::max_clock_ppm;
    std::string scheme;
    search_hints hints; ///< with positions in the samples that the stages see
};

} // namespace gr::cellsync
