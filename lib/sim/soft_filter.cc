// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/soft_filter.h"

#include "dsp/kernels.h"
#include "support/errors.h"

#include <cmath>

namespace gr::cellsync {

soft_filter::soft_filter(int order) : d_taps(2 * lead + 1)
{
    constexpr double corner = 0.45 / oversampling;
    constexpr int points = 512;
    require_range("filter_order", order, 1, 10);
    for (int point = 0; point < points; ++point) {
        const double frequency = (point + 0.5) / (2 * points);
        const double gain = 1 / std::sqrt(1 + std::pow(frequency / corner, 2 * order));
        for (int tap = -lead; tap <= lead; ++tap)
            d_taps[lead + tap] +=
                static_cast<float>(gain * std::cos(2 * pi * frequency * tap) / points);
    }
}

span<sample> soft_filter::next_input(std::size_t count)
{
    const std::size_t held = d_input.size();
    d_input.resize(oversampling * count + d_taps.size());
    return span<sample>(d_input).from(held);
}

void soft_filter::add_output(span<sample> total)
{
    for (std::size_t n = 0; n < total.size(); ++n)
        total[n] +=
            dsp::dot({ &d_input[oversampling * n], d_taps.size() }, d_taps.data());
    d_input.erase(d_input.begin(), d_input.end() - length(d_taps));
}

} // namespace gr::cellsync
