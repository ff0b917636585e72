// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/carrier_order.h"

#include <algorithm>
#include <numeric>

namespace gr::cellsync {

std::vector<double> likely_carriers_hz(const band_levels& levels, double input_rate_hz)
{
    constexpr int fewest_steps = 8; // narrower than any wide signal
    const std::vector<double>& powers = levels.energies;
    const int steps = length(powers);
    if (steps == 0)
        return {};
    std::vector<double> sorted = powers;
    std::sort(sorted.begin(), sorted.end());
    const double occupied = 2 * sorted[steps / 10];

    std::vector<std::pair<double, double>> stretches; // power and centre
    for (int first = 0, end = 0; first < steps; first = end + 1) {
        for (end = first; end < steps && powers[end] > occupied;)
            ++end;
        if (end - first >= fewest_steps)
            stretches.emplace_back(
                std::accumulate(powers.begin() + first, powers.begin() + end, 0.0),
                (first + end - steps) * input_rate_hz / (2 * steps));
    }
    std::sort(stretches.rbegin(), stretches.rend());
    std::vector<double> centres_hz;
    centres_hz.reserve(stretches.size());
    for (const auto& stretch : stretches)
        centres_hz.push_back(stretch.second);
    return centres_hz;
}

} // namespace gr::cellsync
