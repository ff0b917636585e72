// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/stage_chain.h"

namespace gr::cellsync {

void stage_chain::process(const dwell& input, std::vector<sighting>& out)
{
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
            out.push_back(
                { found, { input.begin, input.begin + length(input.samples) } });
}

} // namespace gr::cellsync
