// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/front_end/tuned_input.h"
#include "search/lanes/crystal.h"
#include "search/lanes/ration.h"
#include "search/lanes/worker_pool.h"

namespace gr::cellsync {

/// What the cells found so far tell the search for the others.
struct lessons {
    crystal_memory crystal;
    bool seen_plain = false; ///< a cell without I and Q swapped
    bool seen_swapped = false;
    /// When each standard last had a cell, in the input's time.
    std::map<const standard*, double> last_seen_s = {};

    bool is_swapped() const { return seen_swapped && !seen_plain; }
};

/// What outlives a stretch of the input.
struct search_host {
    using listener = std::function<void(const sighting&, const tuning&)>;

    listener report;
    ration::pace pace;
    coverage covered;
    scratch memory; ///< of the calling thread
};

/// What the searches for all standards in one stretch of the input share.
struct search_context {
    search_host& host;
    tuned_input input;
    worker_pool workers;
    ration allowed;
    lessons learned;
};

} // namespace gr::cellsync
