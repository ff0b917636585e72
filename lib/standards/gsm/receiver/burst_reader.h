// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/resampler.h"
#include "standards/gsm/bursts.h"

namespace gr::cellsync::gsm {

/// One carrier at one sample per bit, turned back a quarter for each. GMSK is then the
/// real symbols 1 - 2 bit, through a short complex channel.
struct received_burst {
    static constexpr int margin = 10; ///< bits at either end, for echoes

    std::array<sample, burst_bits + 2 * margin> values{};

    sample& operator[](int bit) { return values[bit + margin]; }
    const sample& operator[](int bit) const { return values[bit + margin]; }
};

/// Takes single bursts out of a dwell, so that nothing else of a carrier is filtered.
class burst_reader
{
public:
    /// The noise bandwidth of the channel filter, over the bit rate.
    static constexpr double noise_share = 0.87;

    burst_reader();

    /// Whether the dwell holds the burst at that stream position, but for its tails.
    static bool holds(const dwell& input, double position);

    /// From the bit that begins at `position`. What the dwell lacks reads as zeros.
    void read(const dwell& input, double position, double offset_hz, span<sample> out);

    received_burst read(const dwell& input, double position, double offset_hz);

private:
    dsp::resampler d_filter;
    buffer<sample> d_centred;
};

/// The dwell's samples from `first` on, with `offset_hz` moved to 0, and zeros beyond it.
void shift_down(span<const sample> samples,
                int first,
                double offset_hz,
                span<sample> out);

/// What one symbol leaves in a sample `bits` after its middle: close to the main pulse of
/// GMSK's linear expansion, behind the channel filter.
inline float pulse(double bits)
{
    return static_cast<float>(std::exp(-1.15 * bits * bits));
}

} // namespace gr::cellsync::gsm
