// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"

namespace gr::cellsync {

/// A chain of stages, fed with samples in pieces of any
/// size.
class pipeline
{
public:
    pipeline(const dwell_plan& plan, stage_list stages);

    /// Appends the sightings of every dwell that `in` completes.
    void push(span<const sample> in, std::vector<sighting>& out);

    /// Searches the samples after the last whole dwell. More may be pushed afterwards.
    void flush(std::vector<sighting>& out);

    const near_miss& best_miss() const { return d_chain.best_miss(); }

private:
    dwell_clock d_clock;
    look_back d_samples;
    stage_chain d_chain;
};

} // namespace gr::cellsync
