// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/pulse_filter.h"

#include "core/shared_work.h"
#include "dsp/maths.h"
#include "dsp/real_rows.h"
#include "dsp/vectorised.h"
#include "phy/utra/pulse.h"
#include "standards/tdscdma/frame.h"

#include <array>

namespace gr::cellsync::tdscdma {

namespace {

constexpr int instants = 64;           // per sample
constexpr float silence_power = 1e-9F; // in a dwell of power 1

span<const float> taps_at(double instant)
{
    static const auto table = [] {
        std::array<buffer<float>, instants + 1> all;
        for (int i = 0; i <= instants; ++i)
            all[i] = utra::pulse_taps(
                samples_per_chip, pulse_reach, static_cast<double>(i) / instants - 0.5);
        return all;
    }();
    return table[dsp::round_to_int((instant + 0.5) * instants)];
}

constexpr std::ptrdiff_t parts_per_block =
    std::ptrdiff_t{ 2 } * levelled_signal::block_samples;

/// Writes the power of each block, and levels all but `margin` at either end.
CELLSYNC_VECTORISED void
level(const float* parts, span<float> powers, int margin, float* out)
{
    for (int block = 0; block < length(powers); ++block) {
        const float* const values = parts + block * parts_per_block;
        float energy = 0;
#pragma omp simd reduction(+ : energy)
        for (int n = 0; n < parts_per_block; ++n)
            energy += values[n] * values[n];
        powers[block] = energy / levelled_signal::block_samples + silence_power;
    }
    for (int block = margin; block < length(powers) - margin; ++block) {
        float total = 0;
        for (int other = block - margin; other <= block + margin; ++other)
            total += powers[other];
        const float gain = std::sqrt(static_cast<float>(2 * margin + 1) / total);
#pragma omp simd
        for (int n = 0; n < parts_per_block; ++n)
            out[n] = parts[block * parts_per_block + n] * gain;
        out += parts_per_block;
    }
}

} // namespace

void pulse_filter(const sample* in, double instant, span<sample> out)
{
    dsp::filter(in, taps_at(instant), out);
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

void levelled_signal::read(span<const sample> samples,
                           int first,
                           int count,
                           scratch& memory)
{
    d_first = first;
    d_powers.resize((count + block_samples - 1) / block_samples);
    d_filtered.resize(d_powers.size() * block_samples);
    share_out_runs(
        length(d_powers), 16 * piece_blocks, memory, [&](int next, int end, scratch&) {
            for (; next < end; next += piece_blocks)
                read_piece(samples, next, std::min(piece_blocks, end - next));
        });
}

void levelled_signal::read_piece(span<const sample> samples, int first_block, int blocks)
{
    constexpr std::size_t most_blocks = piece_blocks + 2 * margin_blocks;
    const int wider = blocks + 2 * margin_blocks;
    const int from =
        d_first + (first_block - margin_blocks) * block_samples - pulse_reach;
    const int needed = wider * block_samples + 2 * pulse_reach;
    buffer<sample> padded;
    if (from < 0 || from + needed > length(samples)) {
        padded.resize(needed);
        copy_padded(samples, from, padded);
    }

    alignas(64) std::array<float, most_blocks * parts_per_block> parts; // NOLINT: filled
    std::array<float, most_blocks> powers{};
    pulse_filter(padded.empty() ? &samples[from] : padded.data(),
                 0,
                 span<sample>(reinterpret_cast<sample*>(parts.data()),
                              std::size_t{ block_samples } * wider));
    level(parts.data(),
          span<float>(powers).first(wider),
          margin_blocks,
          reinterpret_cast<float*>(d_filtered.data()) + first_block * parts_per_block);
    std::copy_n(&powers[margin_blocks], blocks, &d_powers[first_block]);
}

} // namespace gr::cellsync::tdscdma
