// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

struct fftwf_plan_s;

namespace gr::cellsync::dsp {

/// An unscaled FFT with its own buffers. Objects of one size share a plan.
class fft
{
public:
    enum class direction { forward, inverse };

    fft(int size, direction way);

    /// Keeps its contents across run(), so zero padding is written once.
    span<sample> input() { return d_input; }
    span<const sample> run();

    /// Between other buffers, which must not overlap. It copies only what is badly
    /// aligned.
    void run(const sample* in, sample* out);
    int size() const { return length(d_input); }

private:
    buffer<sample> d_input;
    buffer<sample> d_output;
    fftwf_plan_s* d_plan;
};

} // namespace gr::cellsync::dsp
