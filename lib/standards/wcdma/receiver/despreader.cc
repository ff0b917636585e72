// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/despreader.h"

#include "standards/wcdma/receiver/kernels.h"
#include "standards/wcdma/scrambling.h"

namespace gr::cellsync::wcdma {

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
    d_pilots.resize(delays.size() * d_symbols);
    d_broadcast.resize(d_pilots.size());

    d_offsets.clear();
    for (const int delay : delays)
        d_offsets.push_back(static_cast<int>(
            stream.at(cell.start_of(symbols.first) + delay).re - stream.at(0).re));
    d_halves.resize(2 * delays.size());

    symbol_buffer code;
    const sample step = dsp::phasor(-cell.turns_per_symbol);
    sample turn =
        dsp::phasor(-cell.turns_per_symbol * symbols.first) / float{ symbol_chips };
    for (int index = 0; index < symbols.count; ++index, turn *= step) {
        const int symbol = symbols.first + index;
        const sample pilot_turn = turn * std::conj(pilot_symbol);
        scrambling_chips(cell.code, symbol, code);
        correlate_halves(
            stream.at(index * symbol_samples), d_offsets, code, d_halves.data());
        for (std::size_t finger = 0; finger < delays.size(); ++finger) {
            // Their sum is channelisation code 0, and their difference code 1.
            const sample first = d_halves[2 * finger];
            const sample second = d_halves[2 * finger + 1];
            d_pilots[finger * d_symbols + index] = (first + second) * pilot_turn;
            d_broadcast[finger * d_symbols + index] = (first - second) * turn;
        }
    }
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
