// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/channel_plan.h"

namespace gr::cellsync {

/// Joins the drifts that a cell's dwells have shown. Lost samples make one of them wrong
/// by far more than its error, so those that agree are averaged, and must be the most.
class drift_votes
{
public:
    /// `fresh_share` is how much of its dwell no earlier vote has rested on.
    void add(const clock_estimate& measured, double fresh_share = 1);

    /// Empty without a clear majority.
    std::optional<clock_estimate> result() const;

private:
    struct party {
        int votes = 0;
        double weight = 0; ///< the sum of 1 / error^2
        double weighted_ppm = 0;
        double weighted_squares = 0;

        clock_estimate mean() const;
    };

    std::vector<party> d_parties; ///< a few; the largest first
};

} // namespace gr::cellsync
