// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"

#include <array>

namespace gr::cellsync::ofdm {

/// Moves OFDM symbols between subcarriers and samples, at any fractional position and
/// carrier offset. Subcarriers lie evenly about an empty DC, lowest first, and their
/// powers add up to the samples' mean power. A position is that of the first sample after
/// the cyclic prefix.
class symbol_codec
{
public:
    symbol_codec(int fft_size, int subcarriers);

    /// A subcarrier's distance from DC, in subcarrier spacings.
    static int bin_of(int subcarrier, int subcarriers)
    {
        return subcarrier - subcarriers / 2 + (subcarrier >= subcarriers / 2 ? 1 : 0);
    }

    /// Sets the carrier offset. Its phase is zero at sample 0.
    void tune(double turns_per_sample);

    /// Whether read() finds the whole symbol among `count` samples.
    bool fits(double position, std::size_t count) const;

    /// The symbol must fit. The result is valid until the next call.
    span<const sample> read(span<const sample> samples, double position);

    /// Adds `gain` times the symbol, with its prefix, to as much of it as `samples`
    /// holds.
    void add(span<const sample> values,
             float gain,
             double position,
             int prefix,
             span<sample> samples);

private:
    // Rounding to these leaves -40 dB at the band edge.
    static constexpr int fractions = 64;

    /// The phases that delay a symbol by `fraction` of a sample, from -1/2 to 1/2, and by
    /// `whole` samples, which must be the same in every call with this table.
    using ramp_table = std::array<buffer<sample>, fractions + 1>;
    const sample* ramp(ramp_table& table, double fraction, int whole, int sign) const;

    int d_size;
    int d_subcarriers;
    int d_backoff; ///< reading starts inside the prefix, to allow for early paths
    double d_turns_per_sample = 0;
    dsp::fft d_forward;
    dsp::fft d_inverse;
    buffer<sample> d_downshift;
    buffer<sample> d_upshift;
    buffer<sample> d_values;
    buffer<sample> d_waveform;
    ramp_table d_read_ramps;
    ramp_table d_write_ramps;
};

} // namespace gr::cellsync::ofdm
