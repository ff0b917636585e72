// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/block_reader.h"

#include "dsp/kernels.h"
#include "dsp/tones.h"

namespace gr::cellsync::nr {

void block_reader::begin(const dwell& input)
{
    d_input = &input;
    d_known.clear();
    d_wide_has_tones.reset();
}

bool block_reader::is_known(int pci, double position) const
{
    return std::any_of(d_known.begin(), d_known.end(), [&](const known_block& each) {
        return each.format->pci() == pci &&
               std::abs(each.place.position - position) < symbol_samples;
    });
}

/// Only the stream has been rid of them, and one leaks into every subcarrier.
bool block_reader::wide_has_tones()
{
    constexpr int probe_samples = 8192; // the fewest in which tones are sought
    constexpr double kept_share = 0.5;
    if (!d_wide_has_tones) {
        d_fetched.resize(probe_samples);
        d_input->wide->fetch(2, 0, d_input->begin, d_fetched);
        const double before = dsp::energy(d_fetched);
        dsp::remove_tones(d_fetched, d_input->memory);
        d_wide_has_tones = dsp::energy(d_fetched) < kept_share * before;
    }
    return *d_wide_has_tones;
}

received_block block_reader::read(const block_place& place, bool whole_width)
{
    const bool is_wide = whole_width && d_input->wide != nullptr && !wide_has_tones();
    const int oversampling = is_wide ? 2 : 1;
    span<const sample> samples = d_input->samples;
    double position = place.position;
    if (is_wide) {
        const double first = std::floor(position);
        d_fetched.resize(std::size_t{ block_symbols } * symbol_samples * oversampling);
        d_input->wide->fetch(
            oversampling, 0, std::llround(d_input->global(first)), d_fetched);
        samples = d_fetched;
        position -= first;
    }

    received_block block;
    block.heard =
        heard_subcarriers(*d_input,
                          d_spacing,
                          is_wide,
                          place.offset_hz - block_centre * d_spacing.spacing_hz(),
                          d_spacing.spacing_hz(),
                          block_subcarriers);
    if (block.heard.size() == 0)
        return block;
    const double turns_per_sample = place.offset_hz / d_spacing.rate_hz();
    const double symbol_length = symbol_samples * place.stretch;
    for (int symbol = 1; symbol < block_symbols; ++symbol)
        (is_wide ? d_wide : d_narrow)
            .read(samples,
                  { oversampling * (position + symbol * symbol_length),
                    turns_per_sample / oversampling,
                    symbol * (turns_per_sample * symbol_length + place.step_turns) },
                  block.heard.begin - block_centre,
                  block.grid.symbol(symbol).part(block.heard.begin, block.heard.size()));
    const double elements = (block_symbols - 1) * block.heard.size();
    block.power = dsp::energy(block.grid.values) / elements;

    bool is_whole = true;
    for (const known_block& other : d_known)
        if (std::abs(other.place.position - place.position) < 2 * prefix_samples &&
            std::abs(other.place.offset_hz - place.offset_hz) <
                d_spacing.spacing_hz() / 2) {
            subtract(other, place, block);
            is_whole = false;
        }
    if (!is_whole)
        block.subtracted =
            std::max(0.0, block.power - dsp::energy(block.grid.values) / elements);
    return block;
}

void block_reader::subtract(const known_block& other,
                            const block_place& place,
                            received_block& from)
{
    block_place here = other.place;
    here.move_offset(place.offset_hz - here.offset_hz, d_spacing);
    block_grid model = other.sent();
    for (int symbol = 1; symbol < block_symbols; ++symbol)
        dsp::scale(model.symbol(symbol),
                   dsp::phasor(symbol * (here.step_turns - place.step_turns)),
                   model.symbol(symbol).data());
    d_fit.add(from.grid, model, from.heard);
    apply_channel(d_fit.solve({ here.position - place.position, 1 }), from.heard, model);
    dsp::add_scaled(model.values, -1, from.grid.values.data());
}

void apply_channel(const block_channel& channel, subcarrier_range heard, block_grid& sent)
{
    std::fill_n(sent.values.begin(), block_subcarriers, 0);
    for (int symbol = 1; symbol < block_symbols; ++symbol) {
        const auto values = sent.symbol(symbol);
        dsp::multiply(values, channel.gains.data(), values.data());
        std::fill_n(values.begin(), heard.begin, 0);
        std::fill(values.begin() + heard.end, values.end(), 0);
    }
}

void add_leakage(const block_grid& seen,
                 const block_grid& model,
                 double noise,
                 leakage_meter& meter)
{
    for (int symbol = 1; symbol < block_symbols; ++symbol)
        meter.add(seen.symbol(symbol), model.symbol(symbol), noise);
}

} // namespace gr::cellsync::nr
