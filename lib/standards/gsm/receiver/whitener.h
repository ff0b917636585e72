// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/receiver/burst_reader.h"

namespace gr::cellsync::gsm {

/// Turns noise and interference white. The next channel lies to one side of the spectrum,
/// and GMSK on the same channel fills only one of its two dimensions, so each sample is
/// predicted from those before it and from their conjugates.
class whitener
{
public:
    static constexpr int order = 2;

    /// For noise that is white already.
    explicit whitener(float noise) : d_variance(noise) {}

    /// For noise like the samples `run` of `rest`.
    whitener(const received_burst& rest, bit_run run);

    /// What is new in `*latest`, which has `order` values before it.
    sample filter(const sample* latest) const;

    /// A filtered value, divided by the covariance of the filtered noise.
    sample weigh(sample value) const
    {
        return (value - d_improper * std::conj(value)) /
               (d_variance * (1 - dsp::power(d_improper)));
    }

private:
    using history = std::array<sample, std::size_t{ 2 } * order>;
    static history before(const sample* latest);

    history d_predictor{};
    float d_variance = 0;
    sample d_improper = 0; ///< the mean square, over the variance
};

} // namespace gr::cellsync::gsm
