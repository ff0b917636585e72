// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/sync_format.h"

#include "dsp/maths.h"
#include "phy/ofdm/symbol_codec.h"
#include "support/errors.h"

namespace gr::cellsync::ofdm {

sample half_sample_phase(int product)
{
    constexpr int period = 2 * fft_size;
    static const auto table = [] {
        std::array<sample, period> phases;
        for (int n = 0; n < period; ++n)
            phases[n] = dsp::phasor(static_cast<double>(n) / period);
        return phases;
    }();
    return table[static_cast<unsigned>(product) % period];
}

double offset_in_reach(double max_offset_hz, double widest_hz, double stage_rate_hz)
{
    const double reach_hz = widest_hz * (stage_rate_hz / rate_hz);
    return std::min(
        reach_hz,
        require_range(
            "max_offset_hz", max_offset_hz, 0.0, std::max(widest_hz, reach_hz)));
}

buffer<sample> sync_format::primary_waveform(int primary) const
{
    buffer<sample> waveform(fft_size);
    symbol_codec(fft_size, subcarriers()).add(primaries[primary], 1, 0, 0, waveform);
    return waveform;
}

} // namespace gr::cellsync::ofdm
