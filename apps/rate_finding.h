// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording.h"

#include <gr_cellsync/rate.h>

namespace gr::cellsync::app {

/// What --rate auto has found out about a recording.
struct rate_finding {
    recording_facts facts; ///< those given, with a rate and a format
    bool is_nominal;       ///< as found_rate has it
    std::vector<std::string> notes;
};

/// Empty when no cell shows the rate. Throws as a recording does, and for a pipe.
std::optional<rate_finding> find_facts(const std::string& path,
                                       const recording_facts& given,
                                       const search_options& options);

/// A line that names the rate which works, for a recording in which the search with
/// `options` found nothing from sample `first` on.
std::optional<std::string> better_rate_text(const std::string& path,
                                            const recording_facts& given,
                                            const search_options& options,
                                            std::uint64_t first);

} // namespace gr::cellsync::app
