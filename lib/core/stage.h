// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "core/finding.h"

#include <memory>

namespace gr::cellsync {

/// One step of a search. The command, the one-block searcher and the stage's own block
/// all run the same object. It owns no thread and keeps its buffers between calls.
class stage
{
public:
    virtual ~stage() = default;

    /// What the stage finds, such as "pss": the key of its stream tags.
    virtual const char* name() const = 0;

    /// Tests the findings of the stage before on the dwell, and appends those that pass
    /// to `out`, best first. A first stage gets none; a later one is called only with
    /// some.
    virtual void
    process(const dwell& input, span<const finding> in, std::vector<finding>& out) = 0;

    /// A curve from the last call, for a plot.
    virtual span<const float> metric() const = 0;
};

using stage_list = std::vector<std::unique_ptr<stage>>;

} // namespace gr::cellsync
