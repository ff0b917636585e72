// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// An unscaled FFT with its own buffers. Objects of one size share a plan. It runs on
/// vector_fft where that has the size and the tuned kernels run, else on FFTW.
class fft
{
public:
    enum class direction { forward, inverse };

    fft(int size, direction way);

    /// Keeps its contents across run(), so zero padding is written once.
    span<sample> input() { return d_input; }
    span<const sample> run();

    /// Makes the input `start` and then zeros, and returns it.
    const sample* padded(span<const sample> start);

    /// Between other buffers, which must not overlap.
    void run(const sample* in, sample* out);

    /// Likewise, but the bins go from the lowest frequency up. The size must be even.
    void run_centred(const sample* in, sample* out);

    int size() const { return length(d_input); }

private:
    struct plan;

    buffer<sample> d_input;
    buffer<sample> d_output;
    buffer<sample> d_work;
    bool d_is_inverse;
    const plan* d_plan;
};

} // namespace gr::cellsync::dsp
