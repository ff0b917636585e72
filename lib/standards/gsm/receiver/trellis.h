// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::gsm {

/// Finds how likely each of a row of symbols a[n] = +1 or -1 is, when the logarithm of
/// the row's likelihood is the sum of a[n] (matched[n] - the sum of overlaps[k] a[n - 1 -
/// k]). That is Ungerboeck's form, searched both ways with the best path for each sum.
class trellis
{
public:
    static constexpr int most_memory = 7;

    /// `overlaps` has 1 to most_memory values. `out` is ln(P(+1) / P(-1)).
    void run(span<const float> matched, span<const float> overlaps, span<float> out);

private:
    buffer<float> d_interference; ///< by state, whose top bit is the latest symbol
    buffer<float> d_forward;      ///< by symbol and state
    buffer<float> d_backward;
    buffer<float> d_earlier;
};

} // namespace gr::cellsync::gsm
