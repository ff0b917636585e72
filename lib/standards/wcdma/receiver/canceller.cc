// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/canceller.h"

#include "dsp/vectorised.h"
#include "standards/wcdma/pccpch.h"
#include "standards/wcdma/scrambling.h"
#include "standards/wcdma/sync_codes.h"

namespace gr::cellsync::wcdma {

namespace {

CELLSYNC_VECTORISED void
subtract_scaled(const symbol_buffer& sent, sample gain, planar<float> chips)
{
    const float re = gain.real();
    const float im = gain.imag();
#pragma omp simd
    for (int n = 0; n < symbol_chips; ++n) {
        chips.re[n] -= sent.re[n] * re - sent.im[n] * im;
        chips.im[n] -= sent.re[n] * im + sent.im[n] * re;
    }
}

CELLSYNC_VECTORISED sample mean_product(planar<float> chips, const sync_code& code)
{
    float re = 0;
    float im = 0;
#pragma omp simd reduction(+ : re, im)
    for (int n = 0; n < symbol_chips; ++n) {
        re += chips.re[n] * code[n];
        im += chips.im[n] * code[n];
    }
    return sample(re, im) / float{ symbol_chips };
}

void subtract_symbol(const rake& received,
                     int antenna,
                     int symbol,
                     const symbol_buffer& sent,
                     chip_stream& stream)
{
    const sample turn = dsp::phasor(received.cell().turns_per_symbol * symbol);
    for (int finger = 0; finger < length(received.delays()); ++finger)
        subtract_scaled(
            sent,
            received.channel(antenna, finger, symbol) * turn,
            stream.at(received.cell().start_of(symbol) + received.delays()[finger]));
}

/// The least-mean-square estimate of each P-CCPCH symbol, which needs no decoding. The
/// silent symbols show the noise.
buffer<sample> estimate_broadcast(const rake& received)
{
    const symbol_run symbols = received.symbols();
    buffer<sample> sent(symbols.count);
    double silent_energy = 0;
    double energy = 0;
    for (int index = 0; index < symbols.count; ++index) {
        const float gain = received.channel_power()[index];
        const bool carries = carries_bch(symbols.first + index);
        if (!std::isnormal(gain))
            continue;
        (carries ? energy : silent_energy) +=
            dsp::power(received.broadcast()[index]) / gain;
        sent[index] = carries ? received.broadcast()[index] / gain : 0;
    }
    const double noise = silent_energy * (slot_symbols - 1);
    for (sample& value : sent)
        value *= energy > noise ? static_cast<float>(1 - noise / energy) : 0;
    return sent;
}

void subtract_scrambled(const rake& received, chip_stream& stream)
{
    const symbol_run symbols = received.symbols();
    const buffer<sample> broadcast = estimate_broadcast(received);
    symbol_buffer code;
    symbol_buffer sent;
    for (int index = 0; index < symbols.count; ++index) {
        const int symbol = symbols.first + index;
        scrambling_chips(received.cell().code, symbol, code);
        spread_common_channels(code, pilot_symbol, broadcast[index], sent);
        subtract_symbol(received, 0, symbol, sent, stream);
        if (!received.cell().diversity)
            continue;
        const int distance = sttd_partner(symbol);
        const bool has_partner =
            index + distance >= 0 && index + distance < symbols.count;
        spread_common_channels(
            code,
            pilot_symbol * second_pilot_sign(symbol),
            has_partner ? sttd_symbol(broadcast[index + distance], distance) : 0,
            sent);
        subtract_symbol(received, 1, symbol, sent, stream);
    }
}

const sync_code& secondary_code_at(const placed_cell& cell, int symbol)
{
    return secondary_sync_code(secondary_index(
        cell.code / codes_per_group, dsp::wrap(symbol, frame_symbols) / slot_symbols));
}

/// The least-squares levels of the two synchronisation codes, if one antenna sent them.
struct sync_fit {
    float primary = 0;
    float secondary = 0;
    float channel_energy = 0;

    float explained() const
    {
        return channel_energy > 0
                   ? (primary * primary + secondary * secondary) / channel_energy
                   : 0;
    }
};

/// In the even or the odd slots of each frame, which TSTD sends from different antennas.
void subtract_sync(const rake& received, int parity, chip_stream& stream)
{
    const placed_cell& cell = received.cell();
    std::vector<int> slot_starts;
    for (int symbol = received.symbols().first; symbol < received.symbols().end();
         ++symbol)
        if (dsp::wrap(symbol, frame_symbols) % (2 * slot_symbols) ==
            parity * slot_symbols)
            slot_starts.push_back(symbol);

    std::array<sync_fit, 2> fits;
    for (const int symbol : slot_starts) {
        const sample turn = pilot_symbol * dsp::phasor(cell.turns_per_symbol * symbol);
        for (int finger = 0; finger < length(received.delays()); ++finger) {
            const auto chips =
                stream.at(cell.start_of(symbol) + received.delays()[finger]);
            const sample primary = mean_product(chips, primary_sync_code());
            const sample secondary = mean_product(chips, secondary_code_at(cell, symbol));
            for (int antenna = 0; antenna < cell.antennas(); ++antenna) {
                const sample matched =
                    std::conj(received.channel(antenna, finger, symbol) * turn);
                fits[antenna].primary += (primary * matched).real();
                fits[antenna].secondary += (secondary * matched).real();
                fits[antenna].channel_energy += dsp::power(matched);
            }
        }
    }
    const int antenna = fits[1].explained() > fits[0].explained() ? 1 : 0;
    const sync_fit& fit = fits[antenna];
    if (!std::isnormal(fit.channel_energy))
        return;

    const float scale = pilot_symbol.real() / fit.channel_energy;
    const sync_code& primary = primary_sync_code();
    symbol_buffer sent;
    for (const int symbol : slot_starts) {
        const sync_code& secondary = secondary_code_at(cell, symbol);
        for (int n = 0; n < symbol_chips; ++n)
            sent.re[n] = sent.im[n] =
                scale * (fit.primary * primary[n] + fit.secondary * secondary[n]);
        subtract_symbol(received, antenna, symbol, sent, stream);
    }
}

} // namespace

void subtract_cell(const rake& received, chip_stream& stream)
{
    subtract_scrambled(received, stream);
    for (const int parity : { 0, 1 })
        subtract_sync(received, parity, stream);
}

} // namespace gr::cellsync::wcdma
