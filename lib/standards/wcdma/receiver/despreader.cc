// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/despreader.h"

#include "dsp/kernels.h"
#include "dsp/vectorised.h"
#include "standards/wcdma/receiver/kernels.h"
#include "standards/wcdma/scrambling.h"

namespace gr::cellsync::wcdma {

namespace {

/// The sum of a symbol's halves is channelisation code 0, and their difference code 1.
CELLSYNC_VECTORISED void separate_channels(span<const sample> halves,
                                           span<const sample> turns,
                                           sample* pilots,
                                           sample* broadcast)
{
    // As floats, since the compilers leave complex values with a stride scalar.
    const auto* parts = reinterpret_cast<const float*>(halves.data());
    const auto* const turn = reinterpret_cast<const float*>(turns.data());
    auto* sums = reinterpret_cast<float*>(pilots);
    auto* differences = reinterpret_cast<float*>(broadcast);
    constexpr float gain = 1.0F / symbol_chips;
    constexpr float pilot_gain = gain * pilot_symbol.real(); // it is 1 + j, scaled
    for (std::size_t done = 0; 2 * done < halves.size(); done += turns.size()) {
#pragma omp simd
        for (std::size_t n = 0; n < turns.size(); ++n) {
            const float first_re =
                parts[4 * n] * turn[2 * n] - parts[4 * n + 1] * turn[2 * n + 1];
            const float first_im =
                parts[4 * n] * turn[2 * n + 1] + parts[4 * n + 1] * turn[2 * n];
            const float second_re =
                parts[4 * n + 2] * turn[2 * n] - parts[4 * n + 3] * turn[2 * n + 1];
            const float second_im =
                parts[4 * n + 2] * turn[2 * n + 1] + parts[4 * n + 3] * turn[2 * n];
            const float re = first_re + second_re;
            const float im = first_im + second_im;
            sums[2 * n] = (re + im) * pilot_gain;
            sums[2 * n + 1] = (im - re) * pilot_gain;
            differences[2 * n] = (first_re - second_re) * gain;
            differences[2 * n + 1] = (first_im - second_im) * gain;
        }
        parts += 4 * turns.size();
        sums += 2 * turns.size();
        differences += 2 * turns.size();
    }
}

} // namespace

symbol_run whole_symbols(int samples, int frame_start)
{
    constexpr double pair_samples = 2 * symbol_samples;
    const int first = 2 * static_cast<int>(std::ceil(-frame_start / pair_samples));
    const int end =
        2 * static_cast<int>(std::floor((samples - frame_start) / pair_samples));
    return { first, std::max(0, end - first) };
}

void despreader::run(const chip_stream& stream,
                     const placed_cell& cell,
                     span<const int> delays,
                     symbol_run symbols)
{
    d_symbols = symbols.count;
    const std::size_t values = delays.size() * d_symbols;
    if (d_pilots.size() < values) { // they never shrink, as growing fills them
        d_pilots.resize(values);
        d_broadcast.resize(values);
        d_halves.resize(2 * values);
    }

    d_offsets.clear();
    for (const int delay : delays)
        d_offsets.push_back(static_cast<int>(
            stream.at(cell.start_of(symbols.first) + delay).re - stream.at(0).re));
    symbol_buffer code;
    for (int index = 0; index < symbols.count; ++index) {
        scrambling_chips(cell.code, symbols.first + index, code);
        correlate_halves(stream.at(index * symbol_samples),
                         d_offsets,
                         code,
                         d_halves.data() + std::ptrdiff_t{ 2 } * index,
                         std::ptrdiff_t{ 2 } * symbols.count);
    }

    d_turns.resize(d_symbols);
    dsp::phase_ramp(
        -cell.turns_per_symbol * symbols.first, -cell.turns_per_symbol, d_turns);
    separate_channels(span<const sample>(d_halves).first(2 * values),
                      d_turns,
                      d_pilots.data(),
                      d_broadcast.data());
}

span<const sample> despreader::pilots_of(const chip_stream& stream,
                                         const placed_cell& cell,
                                         symbol_run symbols)
{
    constexpr std::array on_time{ 0 };
    run(stream, cell, on_time, symbols);
    return pilots(0);
}

} // namespace gr::cellsync::wcdma
