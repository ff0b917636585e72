// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/search.h>

#include <deque>

namespace gr::cellsync {

/// What a source has delivered and the search has not taken yet, in order.
class backlog
{
public:
    /// One call to a searcher: a restart, or else a skip, or else a push.
    struct entry {
        std::optional<search_options> restart;
        double lost_s = 0;
        std::uint64_t skipped = 0;
        buffer<sample> samples;
        double duration_s = 0; ///< of the samples
    };

    /// How much of an input at this rate a backlog may hold.
    static double capacity_s(double sample_rate);

    void push(span<const sample> in, double sample_rate);
    void skip(std::uint64_t count);
    void restart(const search_options& options, double lost_s);

    bool empty() const { return d_entries.empty(); }
    double held_s() const { return d_held_s; }
    entry take();

    /// Turns the samples that it holds into a gap, and returns how long that is.
    double discard();

private:
    std::deque<entry> d_entries;
    double d_held_s = 0;
};

/// The pace of a search that is `behind_s` behind a live source: how long a place must
/// have waited to be searched. It rises steeply, so the backlog settles within a second
/// at whatever share of the work the computer can do.
double paced_wait_s(double behind_s, double capacity_s);

} // namespace gr::cellsync
