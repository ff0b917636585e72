// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/transmitter.h"

#include "dsp/gold.h"
#include "dsp/kernels.h"
#include "dsp/random.h"

namespace gr::cellsync::nr {

namespace {

double rate_for(const coreset& area)
{
    double rate_hz = numerology(30).rate_hz();
    while (0.9 * rate_hz < area.span_hz())
        rate_hz *= 2;
    return rate_hz;
}

dsp::fft inverse_for(const numerology& spacing, double rate_hz)
{
    return { dsp::round_to_int(rate_hz / spacing.spacing_hz()),
             dsp::fft::direction::inverse };
}

bool has_burst(const mib& fields, int period)
{
    return (2 * fields.sfn() + fields.get(mib::half_frame)) % period == 0;
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_cell(settings),
      d_seed(settings.seed),
      d_rate_hz(rate_for(d_cell.area)),
      d_format(d_cell.pci),
      d_sib1(d_cell.pci, d_cell.area, d_cell.identity, d_cell.sib1_style),
      d_blocks{ d_cell.spacing,
                -block_centre * d_cell.spacing.spacing_hz(),
                inverse_for(d_cell.spacing, d_rate_hz) },
      d_slots{ d_cell.area.spacing,
               d_cell.area.lowest_hz,
               inverse_for(d_cell.area.spacing, d_rate_hz) }
{
}

void cell_transmitter::add_symbol(modulator& with,
                                  span<const sample> values,
                                  int symbol,
                                  float gain,
                                  span<sample> out) const
{
    if (dsp::energy(values) == 0)
        return;
    const int size = with.inverse.size();
    const double lowest_bin = with.lowest_hz / with.spacing.spacing_hz();
    const auto whole_bins = static_cast<int>(std::floor(lowest_bin));
    const auto bins = with.inverse.input();
    std::copy(values.begin(), values.end(), bins.begin());
    std::fill(bins.begin() + values.size(), bins.end(), 0);
    std::rotate(bins.begin(), bins.begin() + dsp::wrap(-whole_bins, size), bins.end());
    const auto body = with.inverse.run();

    const double time_s = with.spacing.time_s(symbol);
    const int position = dsp::round_to_int(time_s * d_rate_hz);
    const int start =
        symbol == 0
            ? 0
            : dsp::round_to_int(with.spacing.time_s(symbol - 1) * d_rate_hz) + size;
    buffer<sample> waveform(body.end() - (position - start), body.end());
    append(waveform, body);
    // The oscillator restarts where each prefix ends: TS 38.211 5.4.
    const double rest = (lowest_bin - whole_bins) / size;
    dsp::rotate(waveform,
                rest * (start - position) - d_cell.frequency_hz * time_s,
                rest,
                waveform.data());
    // Every element has the same density of power, whatever its spacing.
    const double level = std::sqrt(with.spacing.spacing_hz() /
                                   d_cell.spacing.spacing_hz() / block_subcarriers);
    dsp::add_scaled(waveform, gain * static_cast<float>(level), &out[start]);
}

void cell_transmitter::add_burst(const mib& fields, span<sample> out)
{
    const int before = fields.get(mib::half_frame) * symbols_per_slot *
                       d_cell.spacing.slots_per_frame() / 2;
    for (const cell_setup::beam& beam : d_cell.beams) {
        const block_grid grid = d_format.whole(fields, d_cell.pattern, beam.index);
        for (int symbol = 0; symbol < block_symbols; ++symbol)
            add_symbol(d_blocks,
                       grid.symbol(symbol),
                       before + d_cell.pattern.first_symbol(beam.index) + symbol,
                       beam.gain,
                       out);
    }
}

bool cell_transmitter::has_block(const mib& fields, int slot) const
{
    const int per_half = d_cell.area.spacing.slots_per_frame() / 2;
    const int within = dsp::wrap(slot, per_half);
    const auto slot_of = [&](int symbol) {
        return symbol * d_cell.area.spacing.scs_khz() / d_cell.spacing.scs_khz() /
               symbols_per_slot;
    };
    return has_burst(fields.later((slot - within) / per_half), d_cell.period) &&
           std::any_of(d_cell.beams.begin(),
                       d_cell.beams.end(),
                       [&](const cell_setup::beam& beam) {
                           const int first = d_cell.pattern.first_symbol(beam.index);
                           return slot_of(first) <= within &&
                                  within <= slot_of(first + block_symbols - 1);
                       });
}

/// A beam takes the first of its two slots that is free, and they take turns to go first.
std::vector<const cell_setup::beam*>
cell_transmitter::sib1_schedule(const mib& fields) const
{
    const int per_frame = d_cell.area.spacing.slots_per_frame();
    const int passed = fields.sfn() % 2 * per_frame; // since the even frame began
    std::vector<const cell_setup::beam*> schedule(std::size_t{ 2 } * per_frame);
    for (std::size_t n = 0;
         n < d_cell.beams.size() && d_cell.sib1_style != sib1_broadcast::style::none;
         ++n) {
        const cell_setup::beam& beam =
            d_cell.beams[(n + fields.sfn() / 2) % d_cell.beams.size()];
        for (const int later : { 0, 1 })
            if (const int slot =
                    (d_cell.area.first_slot(beam.index) + later) % length(schedule);
                schedule[slot] == nullptr && !has_block(fields, slot - passed)) {
                schedule[slot] = &beam;
                break;
            }
    }
    return { schedule.begin() + passed, schedule.begin() + passed + per_frame };
}

void cell_transmitter::add_traffic(std::int64_t frame, int slot, slot_grid& grid) const
{
    dsp::random source(d_seed, frame * d_cell.area.spacing.slots_per_frame() + slot);
    for (std::size_t rb = 0; rb < std::size_t(d_cell.area.n_rb); ++rb) {
        if (source.uniform() >= d_cell.load)
            continue;
        for (int symbol = 0; symbol < symbols_per_slot; ++symbol) {
            std::uint64_t bits = source.bits();
            for (sample& value :
                 grid.symbol(symbol).part(subcarriers_per_rb * rb, subcarriers_per_rb)) {
                value = dsp::gold_sequence::qpsk(bits & 1U, bits & 2U);
                bits >>= 2;
            }
        }
    }
}

void cell_transmitter::render(std::int64_t frame, int /*antenna*/, span<sample> out)
{
    std::fill(out.begin(), out.end(), 0);
    const mib fields = d_cell.fields.later(2 * frame);
    for (const mib& half : { fields, fields.later(1) })
        if (has_burst(half, d_cell.period))
            add_burst(half, out);

    const auto schedule = sib1_schedule(fields);
    for (int slot = 0; slot < length(schedule); ++slot) {
        const cell_setup::beam* const beam = schedule[slot];
        if (beam == nullptr && (d_cell.load == 0 || has_block(fields, slot)))
            continue;
        slot_grid grid(d_cell.area);
        if (beam != nullptr)
            d_sib1.send(beam->index, slot, fields.sfn() / 2, grid);
        else
            add_traffic(frame, slot, grid);
        for (int symbol = 0; symbol < symbols_per_slot; ++symbol)
            add_symbol(d_slots,
                       grid.symbol(symbol),
                       symbols_per_slot * slot + symbol,
                       beam != nullptr ? beam->gain : 1,
                       out);
    }
}

} // namespace gr::cellsync::nr
