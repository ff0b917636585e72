// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/multiframe/trellis.h"

#include "dsp/maths.h"
#include "support/errors.h"

#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync {

namespace tdscdma {

sample state_phasor(int state)
{
    constexpr std::array<double, states> degrees{ 135, 45, 225, 135, 315, 225, 315, 45 };
    return dsp::phasor(degrees[state] / 360);
}

state_path best_path(span<const sample> values)
{
    constexpr int end_of_s1 = subframes_per_multiframe - 1;
    constexpr int end_of_s2 = states - 1;

    // The metrics stay complex and are compared by modulus, so a common phase is ignored.
    std::array<sample, states> metrics{};
    std::vector<std::array<int, states>> came_from(values.size());
    for (int step = 0; step < length(values); ++step) {
        const std::array<sample, states> before = metrics;
        for (int state = 0; state < states; ++state) {
            const sample branch = values[step] * std::conj(state_phasor(state));
            int from = state - 1;
            if (place_of(state) == 0)
                from = dsp::power(before[end_of_s1] + branch) >=
                               dsp::power(before[end_of_s2] + branch)
                           ? end_of_s1
                           : end_of_s2;
            came_from[step][state] = from;
            metrics[state] = before[from] + branch;
        }
    }

    std::array<float, states> moduli{};
    for (int state = 0; state < states; ++state)
        moduli[state] = std::abs(metrics[state]);
    int state = dsp::index_of_max(moduli);
    moduli[state] = moduli[counterpart(state)] = 0;

    state_path path{ std::vector<int>(values.size()),
                     metrics[state],
                     moduli[dsp::index_of_max(moduli)] };
    for (int step = length(values) - 1; step >= 0; --step) {
        path.states_passed[step] = state;
        state = came_from[step][state];
    }
    return path;
}

} // namespace tdscdma

tdscdma_trellis::tdscdma_trellis(int subframes)
    : d_subframes(require_range("subframes", subframes, fewest_subframes, 1000))
{
}

int tdscdma_trellis::push(std::complex<float> value)
{
    if (length(d_values) == d_subframes)
        d_values.erase(d_values.begin());
    d_values.push_back(std::isfinite(dsp::power(value)) ? value : 0);
    if (length(d_values) < d_subframes)
        return 0;
    return tdscdma::best_path(d_values).states_passed.back() + 1;
}

} // namespace gr::cellsync
