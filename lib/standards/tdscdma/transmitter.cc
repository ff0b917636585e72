// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/transmitter.h"

#include "standards/tdscdma/multiframe/trellis.h"
#include "standards/tdscdma/pulse_filter.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::tdscdma {

namespace {

constexpr int last_uplink_slot = 3;
constexpr std::size_t burst_bits = 2 * block_symbols / subframes_per_multiframe;

/// The beacon has the first two shifts to itself: TS 25.221 5A.5.
constexpr int first_free_shift = 2;

std::vector<int> read_sequences(const std::string& run)
{
    std::vector<int> sequences;
    for (const std::string& name : split_list(run))
        sequences.push_back(require_choice("sequence", name, sequence_names));
    if (sequences.empty())
        throw std::invalid_argument("sequence must be a run such as \"S1,S1,S2\"");
    return sequences;
}

float amplitude_of(const transmitter_config& settings, const std::string& name)
{
    return static_cast<float>(std::sqrt(
        dsp::from_db(require_range(name, settings.options.at(name), -100.0, 100.0))));
}

std::int64_t floor_divide(std::int64_t value, std::int64_t divisor)
{
    return (value - dsp::wrap(value, divisor)) / divisor;
}

bit_vector random_bits(dsp::random& source)
{
    bit_vector bits(burst_bits);
    for (std::uint8_t& bit : bits)
        bit = source.bits() & 1U;
    return bits;
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_id(require_range("id", settings.record.id, 0, cell_ids - 1)),
      d_sequences(read_sequences(settings.record.sequence.value_or("S1"))),
      d_broadcast(settings.record),
      d_load(require_range("load", settings.options.at("load"), 0.0, 1.0)),
      d_ts0_channels(require_choice("ts0_channels",
                                    settings.options.at("ts0_channels"),
                                    std::array{ 0, 1, 2, 3, 4, 5, 6 })),
      d_sync_amplitude(amplitude_of(settings, "dwpts_db")),
      d_downlink_amplitude(amplitude_of(settings, "downlink_db")),
      d_uplink_amplitude(amplitude_of(settings, "uplink_db")),
      d_seed(settings.seed)
{
}

int cell_transmitter::sequence(std::int64_t multiframe) const
{
    return d_sequences[dsp::wrap<std::int64_t>(multiframe, length(d_sequences))];
}

void cell_transmitter::render(std::int64_t frame, int /*antenna*/, span<sample> out)
{
    // A subframe ends in a guard, so only the next one reaches into this frame.
    d_impulses.assign(length(out) + 2 * pulse_reach, 0);
    for (int index = 0; index <= subframes_per_frame; ++index)
        add_subframe(frame * subframes_per_frame + index, index * subframe_chips);
    pulse_filter(d_impulses.data(), 0, out);
}

void cell_transmitter::add_subframe(std::int64_t subframe, int first_chip)
{
    const std::int64_t since_even_frame =
        subframe + std::int64_t{ subframes_per_frame } * (d_broadcast.sfn(0) % 2);
    const std::int64_t multiframe =
        floor_divide(since_even_frame, subframes_per_multiframe);
    const auto place =
        static_cast<int>(since_even_frame - multiframe * subframes_per_multiframe);
    add_chips(sync_dl(d_id / cells_per_group),
              d_sync_amplitude *
                  state_phasor(sequence(multiframe) * subframes_per_multiframe + place),
              first_chip + sync_field.first);

    dsp::random source(d_seed, subframe);
    if (sequence(multiframe - 1) == 0) {
        const bit_vector bits =
            d_bch.encode(d_broadcast.block(floor_divide(subframe, subframes_per_frame)));
        add_burst({ 0, 0, 1 }, { &bits[place * burst_bits], burst_bits }, first_chip);
    } else { // the beacon stays, with other data
        add_burst({ 0, 0, 1 }, random_bits(source), first_chip);
    }
    for (int channel = 0; channel < d_ts0_channels; ++channel)
        add_burst({ 0, first_free_shift + channel, 1 }, random_bits(source), first_chip);

    for (int slot = 1; slot < slots; ++slot)
        if (source.uniform() < d_load)
            add_burst(
                { slot,
                  slot,
                  slot <= last_uplink_slot ? d_uplink_amplitude : d_downlink_amplitude },
                random_bits(source),
                first_chip);
}

void cell_transmitter::add_burst(const burst& sent,
                                 span<const std::uint8_t> bits,
                                 int first_chip)
{
    const int start = first_chip + slot_start(sent.slot);
    add_chips(midamble(d_id, sent.shift), sent.amplitude, start + midamble_field.first);
    const std::uint8_t* bit = bits.data();
    for (int code = pccpch_codes * sent.shift; code < pccpch_codes * (sent.shift + 1);
         ++code) {
        const symbol_chips spreading = spreading_code(d_id, code);
        const sample gain = quarter_turns(code_multipliers[code]) * sent.amplitude /
                            std::sqrt(float{ pccpch_codes });
        for (int symbol = 0; symbol < symbols_per_burst; ++symbol, bit += 2)
            add_chips(
                spreading, gain * qpsk(bit[0], bit[1]), start + symbol_start(symbol));
    }
}

void cell_transmitter::add_chips(span<const sample> chips, sample gain, int first_chip)
{
    int at = pulse_reach + first_chip * samples_per_chip;
    for (int n = 0; n < length(chips) && at < length(d_impulses);
         ++n, at += samples_per_chip)
        d_impulses[at] += gain * chips[n];
}

} // namespace gr::cellsync::tdscdma
