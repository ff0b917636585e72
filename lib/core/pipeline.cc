// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/pipeline.h"

#include <algorithm>

namespace gr::cellsync {

pipeline::pipeline(const dwell_plan& plan, stage_list stages)
    : d_clock(plan), d_samples(plan.length), d_chain(std::move(stages))
{
}

void pipeline::push(span<const sample> in, std::vector<sighting>& out)
{
    while (!in.empty()) {
        const auto count =
            std::min<std::size_t>(in.size(), d_clock.next_end() - d_samples.end());
        d_samples.push(in.first(count));
        in = in.from(count);
        if (d_samples.end() == d_clock.next_end())
            flush(out);
    }
}

void pipeline::flush(std::vector<sighting>& out)
{
    d_chain.process(d_samples.fetch(d_clock.close(d_samples.end())), out);
}

} // namespace gr::cellsync
