// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/pipeline.h"

#include <algorithm>

namespace gr::cellsync {

pipeline::pipeline(const dwell_plan& plan, stage_list stages)
    : d_clock(plan), d_samples(plan.length), d_stages(std::move(stages))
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
    const interval seen = d_clock.close(d_samples.end());
    const dwell input = d_samples.fetch(seen);
    if (input.samples.empty())
        return;

    d_out.clear();
    for (int index = 0; index < length(d_stages); ++index) {
        d_in.swap(d_out);
        d_out.clear();
        d_stages[index]->process(input, d_in, d_out);
        if (!d_out.empty())
            continue;
        if (index > 0) {
            const near_miss miss{
                index, d_stages[index - 1]->name(), d_stages[index]->name(), d_in.front()
            };
            if (miss.beats(d_best_miss))
                d_best_miss = miss;
        }
        return;
    }
    for (const finding& found : d_out)
        if (found.record)
            out.push_back({ found, seen });
}

} // namespace gr::cellsync
