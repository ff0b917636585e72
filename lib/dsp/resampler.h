// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Changes the rate by any ratio, without delay: output n lies at input n * step.
class resampler
{
public:
    struct config {
        double step;      ///< input samples per output sample
        double passband;  ///< edge of the band kept, in cycles per input sample
        double stopband;  ///< edge of the band held 60 dB down, likewise
        double start = 0; ///< where output 0 lies in the input, from 0
    };

    explicit resampler(const config& settings);

    /// Appends to `out` the samples that `in` completes.
    void push(span<const sample> in, buffer<sample>& out);

    /// Apart from the stream: out[n] is `in` at first + n * step. `in` must hold half of
    /// the filter beyond those.
    void interpolate(span<const sample> in, double first, span<sample> out) const;

    /// The same at twice the cost, with no rounding of the instants: the least change of
    /// `first` then makes no step in what is estimated from `out`.
    void
    interpolate_smoothly(span<const sample> in, double first, span<sample> out) const;

private:
    /// `window` begins half of the filter before the sample that `phase` counts from.
    sample filtered(const sample* window, int phase) const;
    /// out[n] = filter(window, phase), with the phase not yet rounded.
    template <class Filter>
    void fill(span<const sample> in,
              double first,
              span<sample> out,
              const Filter& filter) const;
    void produce(buffer<sample>& out);

    config d_config;
    int d_taps;
    int d_phases;
    buffer<float> d_filters; ///< d_phases + 1 rows of d_taps
    buffer<sample> d_history;
    std::int64_t d_history_start;
    std::int64_t d_produced = 0;
};

} // namespace gr::cellsync::dsp
