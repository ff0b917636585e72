// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/transmitter.h"

#include "dsp/gold.h"
#include "dsp/hadamard.h"
#include "dsp/kernels.h"
#include "dsp/random.h"
#include "phy/utra/pulse.h"
#include "standards/wcdma/pccpch.h"
#include "standards/wcdma/scrambling.h"
#include "standards/wcdma/sync_codes.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int pulse_chips = 32;

// Channelisation codes 0 and 1 are these rows of the Hadamard matrix: TS 25.213 4.3.1.1.
constexpr int pilot_row = 0;
constexpr int broadcast_row = symbol_chips / 2;

double power_option(const transmitter_config& settings, const std::string& name)
{
    return dsp::from_db(require_range(name, settings.options.at(name), -200.0, -1.0));
}

float amplitude(double power) { return static_cast<float>(std::sqrt(power)); }

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_code(require_range("id", settings.record.id, 0, primary_codes - 1)),
      d_sttd(settings.record.sttd.value_or(false)),
      d_tstd(require_choice("tstd", settings.options.at("tstd"), std::array{ 0, 1 }) ==
             1),
      d_sch_power(power_option(settings, "sch_db")),
      d_pccpch_power(power_option(settings, "pccpch_db")),
      d_traffic_power(require_range("load", settings.options.at("load"), 0.0, 1.0) *
                      (1 - pilot_share - d_pccpch_power)),
      d_seed(settings.seed),
      d_broadcast(settings.record)
{
    // The chips around a sample lie from 15 before it to 16 after.
    for (int half = 0; half < 2; ++half) {
        d_pulses[half] = utra::pulse_taps(1, pulse_chips / 2, half / 2.0);
        d_pulses[half].erase(d_pulses[half].begin());
    }
}

double cell_transmitter::bandwidth_hz() const
{
    return chip_rate_hz * (1 + utra::roll_off);
}

cell_transmitter::frame_values cell_transmitter::broadcast_symbols(std::int64_t frame,
                                                                   int antenna) const
{
    const bit_vector coded = d_bch.encode(d_broadcast.block(frame));
    const auto order = span<const int>(bch_air_order())
                           .from(std::size_t{ bch_frame_bits } *
                                 (d_broadcast.sfn(frame) % utra::frames_per_block));
    frame_values first{};
    for (int bit = 0; bit < bch_frame_bits; bit += 2)
        first[symbol_of_bit(bit)] =
            dsp::gold_sequence::qpsk(coded[order[bit]], coded[order[bit + 1]]);
    if (antenna == 0)
        return first;
    frame_values second{};
    for (int symbol = 0; symbol < frame_symbols; ++symbol)
        second[symbol] =
            sttd_symbol(first[symbol + sttd_partner(symbol)], sttd_partner(symbol));
    return second;
}

void cell_transmitter::add_sync(int slot, span<sample> chips) const
{
    // Its sign tells whether the P-CCPCH has STTD: 5.3.3.5.
    const sample level =
        pilot_symbol * amplitude(d_sch_power / 2) * (d_sttd ? 1.0F : -1.0F);
    const sync_code& secondary =
        secondary_sync_code(secondary_index(d_code / codes_per_group, slot));
    for (int n = 0; n < symbol_chips; ++n)
        chips[n] += level * (primary_sync_code()[n] + secondary[n]);
}

void cell_transmitter::add_chips(std::int64_t frame,
                                 int first_symbol,
                                 int end_symbol,
                                 int antenna)
{
    const frame_values broadcast = broadcast_symbols(frame, antenna);
    const double share = d_sttd ? 0.5 : antenna == 0 ? 1 : 0;
    const float traffic_level = amplitude(share * d_traffic_power / (symbol_chips - 2));
    std::array<sample, symbol_chips> chips;
    symbol_buffer code;
    for (int symbol = first_symbol; symbol < end_symbol; ++symbol) {
        dsp::random traffic(d_seed, (frame * frame_symbols + symbol) * 2 + antenna);
        std::uint64_t bits = 0;
        for (int row = 0; row < symbol_chips; ++row, bits >>= 2) {
            bits = row % 32 == 0 ? traffic.bits() : bits;
            chips[row] = traffic_level * dsp::gold_sequence::qpsk(bits & 1U, bits & 2U);
        }
        chips[pilot_row] = amplitude(share * pilot_share) * pilot_symbol *
                           (antenna == 0 ? 1 : second_pilot_sign(symbol));
        chips[broadcast_row] = amplitude(share * d_pccpch_power) * broadcast[symbol];
        dsp::hadamard_transform(chips);

        scrambling_chips(d_code, symbol, code);
        for (int n = 0; n < symbol_chips; ++n)
            chips[n] *= sample(code.re[n], code.im[n]);
        const int slot = symbol / slot_symbols;
        if (!carries_bch(symbol) && antenna == (d_tstd ? slot % 2 : 0))
            add_sync(slot, chips);
        d_chips.insert(d_chips.end(), chips.begin(), chips.end());
    }
}

void cell_transmitter::render(std::int64_t frame, int antenna, span<sample> out)
{
    // The pulses of the frames on either side reach into this one.
    d_chips.clear();
    add_chips(frame - 1, frame_symbols - 1, frame_symbols, antenna);
    add_chips(frame, 0, frame_symbols, antenna);
    add_chips(frame + 1, 0, 1, antenna);
    const auto chips =
        span<const sample>(d_chips).from(symbol_chips - pulse_chips / 2 + 1);
    for (int index = 0; index < frame_samples; ++index)
        out[index] =
            dsp::dot(chips.part(index / 2, pulse_chips), d_pulses[index % 2].data());
}

} // namespace gr::cellsync::wcdma
