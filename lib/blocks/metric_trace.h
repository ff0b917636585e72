// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/fft.h"

namespace gr::cellsync {

/// A correlator's output for each sample of a stream. Value n + delay() is the power of
/// the correlation with a signal that begins at sample n, over the level that noise
/// passes once in a million samples.
class metric_trace
{
public:
    /// With a `lag`, the stream is multiplied by itself that much later, and `signal` is
    /// the window over which that is summed.
    metric_trace(span<const sample> signal, int lag, int least_delay);

    int delay() const { return d_delay; }

    /// From now on looks for this signal, which is as long as the first.
    void aim(span<const sample> signal, double turns_per_sample, bool conjugated);

    /// Writes as many values as it takes samples.
    void push(span<const sample> in, float* out);

private:
    void correlate(std::int64_t first);

    int d_lag;
    dsp::fft d_forward;
    dsp::fft d_inverse;
    int d_delay;
    look_back d_samples;
    buffer<sample> d_reference; ///< its conjugate spectrum
    buffer<sample> d_later;
    buffer<float> d_scores;
    std::size_t d_sent; ///< of d_scores
};

} // namespace gr::cellsync
