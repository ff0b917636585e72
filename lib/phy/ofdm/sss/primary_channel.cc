// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/sss/primary_channel.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync::ofdm {

namespace {
constexpr int longest_delay = 16; // samples either side of the strongest path: 8 us
}

primary_channel::primary_channel(const sync_format& format)
    : d_conjugates(format.primaries),
      d_subcarriers(format.subcarriers()),
      d_rate_hz(format.rate_hz),
      d_codec(fft_size, d_subcarriers),
      d_to_taps(fft_size, dsp::fft::direction::inverse),
      d_from_taps(fft_size, dsp::fft::direction::forward),
      d_shifted(fft_size)
{
    for (int primary = 0; primary < length(d_conjugates); ++primary) {
        d_waveforms.push_back(format.primary_waveform(primary));
        for (sample& value : d_conjugates[primary])
            value = std::conj(value);
    }
}

void primary_channel::read(span<const sample> samples, const primary_track& track)
{
    d_codec.tune(track.offset_hz / d_rate_hz);
    d_first =
        -static_cast<int>(track.position / (track.half_frame_samples * track.stretch));
    if (!d_codec.fits(track.at(d_first), samples.size()))
        ++d_first;
    d_profile.assign(fft_size, 0);

    const std::size_t half = d_subcarriers / 2;
    const sample* const conjugate = d_conjugates[track.primary].data();
    const auto bins = d_to_taps.input();
    for (d_count = 0; d_codec.fits(track.at(d_first + d_count), samples.size());
         ++d_count) {
        const auto values = d_codec.read(samples, track.at(d_first + d_count));
        dsp::multiply(values.first(half), conjugate, bins.end() - half);
        dsp::multiply(values.from(half), conjugate + half, bins.begin() + 1);
        const std::size_t first = std::size_t{ fft_size } * d_count;
        d_taps.resize(std::max(d_taps.size(), first + fft_size));
        const auto taps = span<sample>(d_taps).part(first, fft_size);
        d_to_taps.run(bins.data(), taps.data());
        dsp::add_power(taps, d_profile.data());
    }
}

primary_channel::path primary_channel::strongest_path(int reach) const
{
    const auto power = [&](int delay) { return d_profile[dsp::wrap(delay, fft_size)]; };
    int best = 0;
    for (int delay = -reach; delay <= reach; ++delay)
        if (power(delay) > power(best))
            best = delay;
    const float mean = dsp::sum(d_profile) / fft_size;
    return { best + dsp::parabola_peak(power(best - 1), power(best), power(best + 1)),
             mean > 0 ? static_cast<double>(d_count) * power(best) / mean : 0 };
}

double primary_channel::offset_error_hz(span<const sample> samples,
                                        const primary_track& track)
{
    constexpr int half = fft_size / 2;
    dsp::rotate(
        d_waveforms[track.primary], 0, track.offset_hz / d_rate_hz, d_shifted.data());
    sample turn = 0;
    for (int index = d_first; index < d_first + d_count; ++index) {
        const int start = dsp::round_to_int(track.at(index));
        if (start >= 0 && start + fft_size <= length(samples))
            turn +=
                dsp::correlate(samples.part(start + half, half), &d_shifted[half]) *
                std::conj(dsp::correlate(samples.part(start, half), d_shifted.data()));
    }
    return dsp::turns_of(turn) * d_rate_hz / half;
}

void primary_channel::estimate()
{
    std::array<float, fft_size> gains{};
    std::copy(d_profile.begin(), d_profile.end(), gains.begin());
    // A Wiener gain for each tap, with the noise raised by two of its standard
    // deviations.
    const float noise = dsp::median_in_place(gains) *
                        (1 + 2 / std::sqrt(static_cast<float>(std::max(d_count, 1))));
    gains.fill(0);
    for (int delay = -longest_delay; delay <= longest_delay; ++delay) {
        const int tap = dsp::wrap(delay, fft_size);
        if (d_profile[tap] > noise)
            gains[tap] = (1 - noise / d_profile[tap]) / fft_size;
    }

    const int half = d_subcarriers / 2;
    const auto weighted = d_from_taps.input();
    d_channels.resize(static_cast<std::size_t>(d_count) * d_subcarriers);
    sample* out = d_channels.data();
    for (int index = 0; index < d_count; ++index) {
        for (int delay = -longest_delay; delay <= longest_delay; ++delay) {
            const int tap = (delay + fft_size) % fft_size;
            weighted[tap] = d_taps[index * fft_size + tap] * gains[tap];
        }
        const auto bins = d_from_taps.run();
        out = std::copy_n(bins.end() - half, half, out);
        out = std::copy_n(bins.begin() + 1, half, out);
    }
}

span<const sample> primary_channel::channel(int half_frame) const
{
    const std::size_t width = d_subcarriers;
    return span<const sample>(d_channels).part((half_frame - d_first) * width, width);
}

} // namespace gr::cellsync::ofdm
