// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"

namespace gr::cellsync {

/// A confirmed finding, and when it was seen.
struct sighting {
    finding found;
    interval seen;
};

/// The finding that came closest to being a cell.
struct near_miss {
    int stages_passed = 0;
    const char* passed = ""; ///< the name of the last of them
    const char* failed = "";
    finding found;

    bool beats(const near_miss& other) const
    {
        // Some stages pass a tentative result on however weak it is.
        return std::tuple(stages_passed > 0 && found.firm, stages_passed, found.score) >
               std::tuple(other.stages_passed > 0 && other.found.firm,
                          other.stages_passed,
                          other.found.score);
    }
};

/// The searcher of one standard: its stages in a row.
class stage_chain
{
public:
    explicit stage_chain(stage_list stages) : d_stages(std::move(stages)) {}

    /// Appends the cells of one dwell.
    void process(const dwell& input, std::vector<sighting>& out);

    const near_miss& best_miss() const { return d_best_miss; }

private:
    stage_list d_stages;
    near_miss d_best_miss;
};

} // namespace gr::cellsync
