// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/resampler.h"
#include "search/tuning.h"

namespace gr::cellsync {

/// The second half of the front end: shifts and resamples, without delay.
class tuner
{
public:
    /// When it lowers the rate, it keeps this share of the new rate either side of 0.
    static constexpr double passband = 0.42;

    explicit tuner(const tuning& settings);

    const tuning& settings() const { return d_tuning; }

    /// The samples that `in` completes, valid until the next call or as long as `in` is.
    span<const sample> push(span<const sample> in);

    /// The samples that the filter still holds.
    span<const sample> flush();

private:
    tuning d_tuning;
    std::optional<dsp::resampler> d_resampler;
    double d_turns = 0;
    buffer<sample> d_shifted;
    buffer<sample> d_out;
};

} // namespace gr::cellsync
