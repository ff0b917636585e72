// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/transmitter.h"

#include "dsp/gold.h"
#include "dsp/random.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/signals/sync_signals.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::schemes {

namespace {

constexpr int traffic_subcarriers = 12; // are on or off together, for a slot

identity identity_of(const scheme& design, const cell& record)
{
    identity who =
        design.identity_of_id(require_range("id", record.id, 0, design.cells() - 1));
    who.antenna_choice = require_choice(
        "ports", record.ports.value_or(design.antennas.front()), design.antennas);
    return who;
}

prefix_kind prefix_of(const scheme& design, const cell& record)
{
    std::vector<std::string> allowed;
    allowed.reserve(design.prefixes.size());
    for (const prefix_kind prefix : design.prefixes)
        allowed.emplace_back(prefix_names[static_cast<int>(prefix)]);
    return design
        .prefixes[require_choice("cp", record.cp.value_or(allowed.front()), allowed)];
}

broadcast_word word_of(const scheme& design, const cell& record)
{
    const broadcast_word word{
        require_range("sfn", record.sfn.value_or(0), 0, broadcast_word::sfn_period - 1),
        static_cast<int>(require_bits("cell_identity",
                                      record.cell_identity.value_or(0),
                                      broadcast_word::identity_bits))
    };
    if (!design.broadcast && (word.sfn != 0 || word.cell_identity != 0))
        throw std::invalid_argument(
            "the scheme " + in_quotes(design.name) +
            " has no broadcast word to carry sfn or cell_identity");
    return word;
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_design(load_scheme(settings.record.scheme.value_or("")).at_width(true)),
      d_who(identity_of(d_design, settings.record)),
      d_prefix(prefix_of(d_design, settings.record)),
      d_grid{ d_design.spacing_hz,
              d_design.grid().narrow_slot_samples,
              oversampling_for(d_design.subcarriers) },
      d_slot(d_prefix, d_grid),
      d_first_word(word_of(d_design, settings.record)),
      d_load(require_range("load", settings.options.at("load"), 0.0, 1.0)),
      d_seed(settings.seed),

      d_codebook(make_codebook(d_design)),
      d_pilots(d_design, d_who, d_prefix),
      d_broadcast(d_design),
      d_codec(d_grid.fft_size(), d_design.subcarriers),
      d_values(d_design.subcarriers)
{
}

double cell_transmitter::bandwidth_hz() const
{
    constexpr int guard_subcarriers = 20;
    return (d_design.subcarriers + guard_subcarriers) * d_design.spacing_hz;
}

span<sample> cell_transmitter::centre(int count)
{
    return span<sample>(d_values).part((d_design.subcarriers - count) / 2, count);
}

void cell_transmitter::render(std::int64_t frame, int antenna, span<sample> out)
{
    std::fill(out.begin(), out.end(), 0);
    const float level = 1 / std::sqrt(static_cast<float>(d_design.central_subcarriers()));
    const int block_slots = d_design.sync_slot(1);
    for (int slot = 0; slot < slots_per_frame; ++slot)
        for (int symbol = 0; symbol < d_slot.symbols(); ++symbol) {
            fill_with_traffic(frame, antenna, slot, symbol);
            put_pilots(antenna, slot, symbol);
            if (slot % block_slots == 0)
                put_sync(frame, antenna, slot / block_slots, symbol);
            d_codec.add(d_values,
                        level,
                        d_slot.position(slot, symbol),
                        d_slot.prefix(symbol),
                        out);
        }
}

void cell_transmitter::fill_with_traffic(std::int64_t frame,
                                         int antenna,
                                         int slot,
                                         int symbol)
{
    dsp::random schedule(d_seed, frame * slots_per_frame + slot);
    dsp::random data(schedule.bits(), antenna * d_slot.symbols() + symbol);
    for (int first = 0; first < d_design.subcarriers; first += traffic_subcarriers) {
        const float level = schedule.uniform() < d_load
                                ? 1 / std::sqrt(static_cast<float>(antennas()))
                                : 0;
        std::uint64_t bits = data.bits();
        for (int k = first; k < first + traffic_subcarriers; ++k, bits >>= 2)
            d_values[k] = level * dsp::gold_sequence::qpsk(bits & 1U, bits & 2U);
    }
}

void cell_transmitter::put_pilots(int antenna, int slot, int symbol)
{
    const int row = 2 * slot + (symbol == 0 ? 0 : 1);
    if (symbol != pilot_symbol(row))
        return;
    const auto band = centre(d_design.central_subcarriers());
    for (int m = 0; m < length(band) / pilot_spacing; ++m)
        band[d_pilots.lowest_subcarrier() + m * pilot_spacing] =
            antenna == 0 ? d_pilots.row(row)[m] : 0;
}

void cell_transmitter::put_sync(std::int64_t frame, int antenna, int block, int symbol)
{
    const int secondary = d_design.secondary_symbol(d_slot);
    if (symbol < (d_design.broadcast ? d_broadcast.symbol(d_slot) : secondary))
        return;
    const int cleared = symbol == secondary ? d_design.seen_subcarriers()
                                            : d_design.central_subcarriers();
    std::fill_n(centre(cleared).begin(), cleared, 0);
    if (antenna != 0)
        return;

    const auto band = centre(std::min(cleared, d_design.sync_subcarriers()));
    if (symbol == secondary) {
        d_codebook.word(d_who.primary, d_design.row_of(d_who), block, band);
    } else if (symbol > secondary) {
        const auto primary = primary_signal(d_who.primary, length(band));
        std::copy(primary.begin(), primary.end(), band.begin());
    } else {
        const auto sfn =
            dsp::wrap<std::int64_t>(d_first_word.sfn + frame, broadcast_word::sfn_period);
        d_broadcast.modulate(
            { static_cast<int>(sfn), d_first_word.cell_identity }, d_who, band);
    }
}

} // namespace gr::cellsync::schemes
