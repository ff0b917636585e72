// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/canceller.h"

#include "dsp/vector_rows.h"
#include "dsp/vectorised.h"
#include "standards/wcdma/pccpch.h"
#include "standards/wcdma/receiver/kernels.h"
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

struct sync_correlator {
    template <class Row>
    CELLSYNC_INLINE static void run(planar<const float> chips,
                                    const float* primary,
                                    const float* secondary,
                                    sample* means)
    {
        using dsp::load;
        Row sums[4] = {}; // NOLINT: the two parts of either
        for (std::ptrdiff_t n = 0; n < symbol_chips; n += dsp::width<Row>) {
            const Row re = load<Row>(chips.re + n);
            const Row im = load<Row>(chips.im + n);
            sums[0] += re * load<Row>(primary + n);
            sums[1] += im * load<Row>(primary + n);
            sums[2] += re * load<Row>(secondary + n);
            sums[3] += im * load<Row>(secondary + n);
        }
        dsp::store<dsp::lanes_of<4>>(
            dsp::totals_of<Row>(sums[0], sums[1], sums[2], sums[3]) /
                float{ symbol_chips },
            reinterpret_cast<float*>(means));
    }
};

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

/// What one antenna sent in a symbol and in the two beside it.
class sent_window
{
public:
    void push(const symbol_buffer& next)
    {
        for (const auto& [parts, more] : { std::pair(d_re.data(), next.re.data()),
                                           std::pair(d_im.data(), next.im.data()) })
            std::copy_n(more,
                        symbol_chips,
                        std::copy_n(parts + symbol_chips, 2 * symbol_chips, parts));
    }

    planar<const float> middle() const
    {
        return { &d_re[symbol_chips], &d_im[symbol_chips] };
    }

private:
    alignas(64) std::array<float, std::size_t{ 3 } * symbol_chips> d_re{};
    alignas(64) std::array<float, std::size_t{ 3 } * symbol_chips> d_im{};
};

/// The CPICH and the P-CCPCH of one of the symbols, at the cell's frequency.
void spread_symbol(const placed_cell& cell,
                   int antenna,
                   int symbol,
                   span<const sample> broadcast,
                   int index,
                   symbol_buffer& sent)
{
    const int distance = antenna == 0 ? 0 : sttd_partner(symbol);
    const bool is_known = index + distance >= 0 && index + distance < length(broadcast);
    const sample value = is_known ? broadcast[index + distance] : 0;
    const sample turn = dsp::phasor(cell.turns_per_symbol * symbol);
    symbol_buffer code;
    scrambling_chips(cell.code, symbol, code);
    if (antenna == 0)
        spread_common_channels(code, pilot_symbol * turn, value * turn, sent);
    else
        spread_common_channels(code,
                               pilot_symbol * second_pilot_sign(symbol) * turn,
                               sttd_symbol(value, distance) * turn,
                               sent);
}

/// All fingers at once, so that each sample is written once. An echo thus changes its
/// gain when the first path does.
void subtract_scrambled(const rake& received,
                        int antenna,
                        span<const sample> broadcast,
                        chip_stream& stream)
{
    const placed_cell& cell = received.cell();
    const symbol_run symbols = received.symbols();
    sent_window window;
    const auto push = [&](int index) {
        symbol_buffer sent;
        if (index < symbols.count)
            spread_symbol(cell, antenna, symbols.first + index, broadcast, index, sent);
        else
            sent = {};
        window.push(sent);
    };

    push(0);
    std::array<std::vector<chip_path>, 2> paths; // to the even and to the odd samples
    for (int index = 0; index < symbols.count; ++index) {
        const int symbol = symbols.first + index;
        push(index + 1);
        if (index % 2 == 0) { // the channel is known by pairs
            paths[0].clear();
            paths[1].clear();
            for (int finger = 0; finger < length(received.delays()); ++finger) {
                const int delay = received.delays()[finger];
                const int phase = dsp::wrap(delay, 2);
                paths[phase].push_back(
                    { (delay - phase) / 2, received.channel(antenna, finger, symbol) });
            }
        }
        for (const int phase : { 0, 1 })
            subtract_paths(
                window.middle(), paths[phase], stream.at(cell.start_of(symbol) + phase));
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
        const float* const secondary = secondary_code_at(cell, symbol).data();
        for (int finger = 0; finger < length(received.delays()); ++finger) {
            std::array<sample, 2> means;
            dsp::run_on_lanes<sync_correlator>(
                dsp::cpu_lanes(),
                std::as_const(stream).at(cell.start_of(symbol) +
                                         received.delays()[finger]),
                primary_sync_code().data(),
                secondary,
                means.data());
            for (int antenna = 0; antenna < cell.antennas(); ++antenna) {
                const sample matched =
                    std::conj(received.channel(antenna, finger, symbol) * turn);
                fits[antenna].primary += (means[0] * matched).real();
                fits[antenna].secondary += (means[1] * matched).real();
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
    const buffer<sample> broadcast = estimate_broadcast(received);
    for (int antenna = 0; antenna < received.cell().antennas(); ++antenna)
        subtract_scrambled(received, antenna, broadcast, stream);
    for (const int parity : { 0, 1 })
        subtract_sync(received, parity, stream);
}

} // namespace gr::cellsync::wcdma
