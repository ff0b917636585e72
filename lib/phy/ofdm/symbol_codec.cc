// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/symbol_codec.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync::ofdm {

symbol_codec::symbol_codec(int fft_size, int subcarriers)
    : d_size(fft_size),
      d_subcarriers(subcarriers),
      d_backoff(fft_size * 3 / 128),
      d_forward(fft_size, dsp::fft::direction::forward),
      d_inverse(fft_size, dsp::fft::direction::inverse),
      d_downshift(fft_size, 1),
      d_upshift(fft_size, 1),
      d_values(subcarriers),
      d_waveform(fft_size)
{
}

void symbol_codec::tune(double turns_per_sample)
{
    d_turns_per_sample = turns_per_sample;
    dsp::phase_ramp(0, turns_per_sample, d_upshift);
    for (int n = 0; n < d_size; ++n)
        d_downshift[n] = std::conj(d_upshift[n]);
}

bool symbol_codec::fits(double position, std::size_t count) const
{
    const double first = std::floor(position + 0.5) - d_backoff;
    return first >= 0 && first + d_size <= static_cast<double>(count);
}

const sample*
symbol_codec::ramp(ramp_table& table, double fraction, int whole, int sign) const
{
    const int row = dsp::round_to_int((fraction + 0.5) * fractions);
    buffer<sample>& phases = table[row];
    if (phases.empty()) {
        const double delay = whole + static_cast<double>(row) / fractions - 0.5;
        phases.resize(d_subcarriers);
        const double step = sign * delay / d_size;
        const int half = d_subcarriers / 2;
        dsp::phase_ramp(-half * step, step, span<sample>(phases).first(half));
        dsp::phase_ramp(step, step, span<sample>(phases).from(half));
    }
    return phases.data();
}

span<const sample> symbol_codec::read(span<const sample> samples, double position)
{
    const int nearest = dsp::round_to_int(position);
    const int first = nearest - d_backoff;
    dsp::multiply(
        samples.part(first, d_size), d_downshift.data(), d_forward.input().data());
    const auto bins = d_forward.run();

    const int half = d_subcarriers / 2;
    std::copy_n(bins.end() - half, half, d_values.begin());
    std::copy_n(bins.begin() + 1, half, d_values.begin() + half);
    dsp::multiply_scaled(d_values,
                         ramp(d_read_ramps, position - nearest, d_backoff, 1),
                         dsp::phasor(-d_turns_per_sample * first) / float(d_size),
                         d_values.data());
    return d_values;
}

void symbol_codec::add(span<const sample> values,
                       float gain,
                       double position,
                       int prefix,
                       span<sample> samples)
{
    const int nearest = dsp::round_to_int(position);
    const int half = d_subcarriers / 2;
    dsp::multiply_scaled(values,
                         ramp(d_write_ramps, position - nearest, 0, -1),
                         gain * dsp::phasor(d_turns_per_sample * nearest),
                         d_values.data());
    const auto bins = d_inverse.input();
    std::copy_n(d_values.begin(), half, bins.end() - half);
    std::copy_n(d_values.begin() + half, half, bins.begin() + 1);
    dsp::multiply(d_inverse.run(), d_upshift.data(), d_waveform.data());

    const auto add_at = [&](span<const sample> piece, int start, sample turn) {
        const int first = std::max(start, 0);
        const int end = std::min(start + length(piece), length(samples));
        if (first < end)
            dsp::add_scaled(
                piece.part(first - start, end - first), turn, &samples[first]);
    };
    const span<const sample> waveform = d_waveform;
    add_at(waveform.from(d_size - prefix),
           nearest - prefix,
           dsp::phasor(-d_turns_per_sample * d_size));
    add_at(waveform, nearest, 1);
}

} // namespace gr::cellsync::ofdm
