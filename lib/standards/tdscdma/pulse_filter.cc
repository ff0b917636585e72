// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/pulse_filter.h"

#include "dsp/maths.h"
#include "dsp/vectorised.h"
#include "phy/utra/pulse.h"
#include "standards/tdscdma/frame.h"

#include <array>

namespace gr::cellsync::tdscdma {

namespace {

constexpr int instants = 64;           // per sample
constexpr float silence_power = 1e-9F; // in a dwell of power 1

const float* taps_at(double instant)
{
    static const auto table = [] {
        std::array<buffer<float>, instants + 1> all;
        for (int i = 0; i <= instants; ++i)
            all[i] = utra::pulse_taps(
                samples_per_chip, pulse_reach, static_cast<double>(i) / instants - 0.5);
        return all;
    }();
    return table[dsp::round_to_int((instant + 0.5) * instants)].data();
}

/// On real and imaginary parts alike, in tiles whose sums stay in registers.
CELLSYNC_VECTORISED void filter_parts(const float* in, const float* taps, span<float> out)
{
    constexpr int tile = 64;
    for (int next = 0; next < length(out); next += tile) {
        const int first = std::min(next, length(out) - tile);
        std::array<float, tile> total{};
        const float* shifted = in + first;
        for (int tap = 0; tap <= 2 * pulse_reach; ++tap, shifted += 2) {
#pragma omp simd
            for (int n = 0; n < tile; ++n)
                total[n] += taps[tap] * shifted[n];
        }
        std::copy(total.begin(), total.end(), &out[first]);
    }
}

CELLSYNC_VECTORISED void level(float* parts, span<float> powers, int margin)
{
    constexpr std::ptrdiff_t block_parts =
        std::ptrdiff_t{ 2 } * levelled_signal::block_samples;
    for (int block = 0; block < length(powers); ++block) {
        const float* const values = parts + block * block_parts;
        float energy = 0;
#pragma omp simd reduction(+ : energy)
        for (int n = 0; n < block_parts; ++n)
            energy += values[n] * values[n];
        powers[block] = energy / levelled_signal::block_samples + silence_power;
    }
    for (int block = margin; block < length(powers) - margin; ++block) {
        float total = 0;
        for (int other = block - margin; other <= block + margin; ++other)
            total += powers[other];
        const float gain = std::sqrt(static_cast<float>(2 * margin + 1) / total);
        for (int n = 0; n < block_parts; ++n)
            parts[block * block_parts + n] *= gain;
    }
}

} // namespace

void pulse_filter(const sample* in, double instant, span<sample> out)
{
    filter_parts(reinterpret_cast<const float*>(in),
                 taps_at(instant),
                 { reinterpret_cast<float*>(out.data()), 2 * out.size() });
}

void copy_padded(span<const sample> samples, int first, span<sample> out)
{
    const int begin = std::clamp(-first, 0, length(out));
    const int end = std::clamp(length(samples) - first, begin, length(out));
    std::fill_n(out.begin(), begin, 0);
    if (end > begin)
        std::copy_n(&samples[first + begin], end - begin, &out[begin]);
    std::fill(out.begin() + end, out.end(), 0);
}

void levelled_signal::read(span<const sample> samples, int first, int count)
{
    d_first = first - margin_blocks * block_samples;
    d_powers.resize((count + block_samples - 1) / block_samples + 2 * margin_blocks);
    d_filtered.resize(d_powers.size() * block_samples);

    constexpr int piece = 4 * block_samples;
    for (int next = 0; next < length(d_filtered); next += piece) {
        const int done = std::min(next, length(d_filtered) - piece);
        const int from = d_first + done - pulse_reach;
        constexpr int needed = piece + 2 * pulse_reach;
        if (from >= 0 && from + needed <= length(samples)) {
            pulse_filter(&samples[from], 0, { &d_filtered[done], piece });
        } else {
            std::array<sample, needed> padded;
            copy_padded(samples, from, padded);
            pulse_filter(padded.data(), 0, { &d_filtered[done], piece });
        }
    }
    level(reinterpret_cast<float*>(d_filtered.data()), d_powers, margin_blocks);
}

} // namespace gr::cellsync::tdscdma
