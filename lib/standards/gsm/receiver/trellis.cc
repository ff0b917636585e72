// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/trellis.h"

#include <limits>

namespace gr::cellsync::gsm {

// States 2i and 2i + 1 lead to i with +1, and to i + half with -1.
void trellis::run(span<const float> matched, span<const float> overlaps, span<float> out)
{
    const std::size_t states = std::size_t{ 1 } << overlaps.size();
    const std::size_t half = states / 2;
    d_interference.assign(states, 0);
    for (std::size_t state = 0; state < states; ++state)
        for (std::size_t back = 0; back < overlaps.size(); ++back)
            d_interference[state] +=
                (state & (half >> back)) != 0 ? -overlaps[back] : overlaps[back];
    const float* const interference = d_interference.data();

    d_forward.resize((matched.size() + 1) * states);
    std::fill_n(d_forward.begin(), states, 0);
    for (std::size_t n = 0; n < matched.size(); ++n) {
        const float* const from = &d_forward[n * states];
        float* const to = &d_forward[(n + 1) * states];
        const float value = matched[n];
        for (std::size_t i = 0; i < half; ++i) {
            const float even = value - interference[2 * i];
            const float odd = value - interference[2 * i + 1];
            to[i] = std::max(from[2 * i] + even, from[2 * i + 1] + odd);
            to[i + half] = std::max(from[2 * i] - even, from[2 * i + 1] - odd);
        }
    }

    d_backward.assign(states, 0);
    d_earlier.resize(states);
    for (std::size_t n = matched.size(); n-- > 0;) {
        const float* const reached = &d_forward[(n + 1) * states];
        const float* const from = d_backward.data();
        float* const to = d_earlier.data();
        const float value = matched[n];
        float plus = std::numeric_limits<float>::lowest();
        float minus = plus;
        for (std::size_t i = 0; i < half; ++i) {
            plus = std::max(plus, reached[i] + from[i]);
            minus = std::max(minus, reached[i + half] + from[i + half]);
            const float even = value - interference[2 * i];
            const float odd = value - interference[2 * i + 1];
            to[2 * i] = std::max(from[i] + even, from[i + half] - even);
            to[2 * i + 1] = std::max(from[i] + odd, from[i + half] - odd);
        }
        out[n] = plus - minus;
        d_backward.swap(d_earlier);
    }
}

} // namespace gr::cellsync::gsm
