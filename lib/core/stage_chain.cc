// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/stage_chain.h"

namespace gr::cellsync {

void stage_chain::process(const dwell& input, std::vector<sighting>& out)
{
    if (input.samples.empty())
        return;
    const results_of<finding> none;
    const finding_list* earlier = &none;
    for (int index = 0; index < length(d_stages); ++index) {
        const finding_list& found = d_stages[index]->run(input, *earlier);
        if (found.size() > 0) {
            earlier = &found;
            continue;
        }
        if (index > 0) {
            const near_miss miss{
                index, d_stages[index - 1]->name(), d_stages[index]->name(), (*earlier)[0]
            };
            if (miss.beats(d_best_miss))
                d_best_miss = miss;
        }
        return;
    }
    for (std::size_t index = 0; index < earlier->size(); ++index)
        if (const finding& found = (*earlier)[index]; found.record)
            out.push_back(
                { found, { input.begin, input.begin + length(input.samples) } });
}

} // namespace gr::cellsync
