// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

/// A receiver's analogue filter and its sampler, which aliases what the filter lets
/// through. It has a Butterworth filter's gain, 3 dB down at 0.45 of the rate, and no
/// delay.
class soft_filter
{
public:
    /// Its input has this many samples for each of the output, and begins `lead` before
    /// the first of those.
    static constexpr int oversampling = 3;
    static constexpr int lead = 36;

    /// Throws std::invalid_argument for an order that it cannot have.
    explicit soft_filter(int order);

    /// Zeros, to which the input for the next `count` samples is to be added.
    span<sample> next_input(std::size_t count);
    void add_output(span<sample> total);

private:
    buffer<float> d_taps;
    buffer<sample> d_input;
};

} // namespace gr::cellsync
