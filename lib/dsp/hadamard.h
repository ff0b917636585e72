// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// The fast Hadamard transform, in place and unscaled: output k is the sum over n of
/// values[n] * (-1)^popcount(k & n). The size is a power of two.
inline void hadamard_transform(span<sample> values)
{
    for (std::size_t half = 1; half < values.size(); half *= 2)
        for (std::size_t block = 0; block < values.size(); block += 2 * half)
            for (std::size_t n = block; n < block + half; ++n) {
                const sample first = values[n];
                values[n] = first + values[n + half];
                values[n + half] = first - values[n + half];
            }
}

} // namespace gr::cellsync::dsp
