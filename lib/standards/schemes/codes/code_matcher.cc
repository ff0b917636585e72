// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/codes/code_matcher.h"

#include "dsp/kernels.h"

#include "phy/ofdm/symbol_codec.h"
#include "standards/schemes/kernels.h"
#include "standards/schemes/signals/code_layout.h"
#include "standards/schemes/signals/sync_signals.h"

namespace gr::cellsync::schemes {

code_matcher::code_matcher(const scheme& design, const ofdm::expectation& expected)
    : d_codebook(make_codebook(design)),
      d_own_places(design.table == table_kind::common ? 1 : 2),
      d_delay_reach(narrow_delay_reach * design.grid().oversampling),
      d_to_delays(design.grid().fft_size(), dsp::fft::direction::inverse),
      d_bins(d_to_delays.size()),
      d_by_delay((delays() + row_multiple - 1) / row_multiple * row_multiple)
{
    const code_layout layout(design);
    d_spacing = layout.spacing();
    d_places = { layout.seen_positions(0), layout.seen_positions(1) };

    const int width = d_codebook.subcarriers();
    for (const auto& code : d_codebook.codes) {
        buffer<sample> values(width);
        auto& conjugate = d_conjugates.emplace_back(d_bins.size());
        const float scale = 1 / std::sqrt(dsp::energy(code.values));
        for (int n = 0; n < length(code.values); ++n) {
            const int k = code.first_subcarrier + n * code.stride;
            const int bin = fft_bin(k);
            values[k] = code.values[n];
            // The turn brings the earliest delay to the first output.
            conjugate[bin] = scale * std::conj(values[k] * turn_of(d_delay_reach, k));
        }
        buffer<sample> steps(width);
        add_steps(values, d_spacing, 1, steps.data());
        d_steps.codes.push_back(shortened(steps));
    }
    for (const int code : d_codebook.groups[0][0])
        d_step_energy += dsp::energy(d_steps.codes[code].values);

    std::set<int> rows;
    for (int code = 0; code < design.codes(); ++code)
        if (expected.wants(code))
            rows.insert(design.row_of(design.identity_of_code(code)));
    d_rows.assign(rows.begin(), rows.end());
    for (int first_block = 0; first_block < design.blocks; ++first_block)
        for (const int row : d_rows)
            for (int block = 0; block < design.blocks; ++block)
                for (const int code :
                     d_codebook.groups[row][(first_block + block) % design.blocks]) {
                    d_used_codes.insert(code);
                    d_terms.push_back(block * length(d_codebook.codes) + code);
                }
}

int code_matcher::fft_bin(int subcarrier) const
{
    return dsp::wrap(ofdm::symbol_codec::bin_of(subcarrier, d_codebook.subcarriers()),
                     length(d_bins));
}

/// What undoes a delay, in samples.
sample code_matcher::turn_of(double delay, int subcarrier) const
{
    return dsp::phasor(delay *
                       ofdm::symbol_codec::bin_of(subcarrier, d_codebook.subcarriers()) /
                       length(d_bins));
}

span<sample> code_matcher::values_of(const symbol& received)
{
    return span<sample>(d_values).part(received.first, d_codebook.subcarriers());
}

void code_matcher::start(int primary, const std::vector<int>& first_blocks)
{
    d_primary = primary;
    d_first_blocks = first_blocks;
    d_symbols.clear();
    d_values.clear();
    d_subtracted.clear();
}

void code_matcher::add(int block, span<const sample> values)
{
    d_symbols.push_back({ dsp::wrap(block, d_codebook.blocks()), d_values.size() });
    d_values.resize(d_values.size() + values.size());
    // A scheme scrambles with signs, which undo themselves.
    dsp::multiply(values,
                  d_codebook.scrambling[d_primary].data(),
                  &d_values[d_symbols.back().first]);
}

int code_matcher::first_term(int first_block, int index) const
{
    return (first_block * rows() + index) * terms();
}

float code_matcher::glance()
{
    const std::size_t width = d_codebook.subcarriers();
    const std::size_t codes = d_steps.codes.size();
    d_step_sums.assign(d_codebook.blocks() * width, 0);
    for (const symbol& each : d_symbols) {
        const span<const sample> values = values_of(each);
        add_steps(values,
                  d_spacing,
                  1 / (dsp::energy(values) + 1e-4F),
                  &d_step_sums[each.block * width]);
    }
    d_by_code.resize(d_codebook.blocks() * codes);
    for (int block = 0; block < d_codebook.blocks(); ++block)
        d_steps.correlate({ &d_step_sums[block * width], width },
                          { &d_by_code[block * codes], codes },
                          d_gathered);

    float most = 0;
    for (const int first_block : d_first_blocks)
        for (int index = 0; index < rows(); ++index) {
            sample total = 0;
            for (const int term :
                 span<const int>(d_terms).part(first_term(first_block, index), terms()))
                total += d_by_code[term];
            most = std::max(most, dsp::power(total));
        }
    const float noise =
        dsp::energy(d_step_sums) / static_cast<float>(width) * d_step_energy;
    return most > 0 ? most / noise : 0;
}

/// Fills d_bins, with a mean power of 1 on the subcarriers of each code.
void code_matcher::load(const symbol& received)
{
    const span<const sample> values = values_of(received);
    for (const std::vector<int>& place : d_places) {
        float energy = 1e-9F;
        for (const int k : place)
            energy += dsp::power(values[k]);
        const float scale = std::sqrt(static_cast<float>(place.size()) / energy);
        for (const int k : place)
            d_bins[fft_bin(k)] = scale * values[k];
    }
}

void code_matcher::add_profile(int code, float* powers)
{
    dsp::multiply(d_bins, d_conjugates[code].data(), d_to_delays.input().data());
    dsp::add_power(d_to_delays.run().first(delays()), powers);
}

void code_matcher::transform()
{
    const std::size_t codes = d_conjugates.size();
    d_powers.assign(d_codebook.blocks() * codes * d_by_delay.size(), 0);
    for (const symbol& each : d_symbols) {
        load(each);
        for (const int code : d_used_codes)
            add_profile(code, &d_powers[(each.block * codes + code) * d_by_delay.size()]);
    }
    for (const match& found : d_subtracted)
        cap_powers(found);
}

float code_matcher::power_of(int first_block, int index) const
{
    float total = 0;
    for (const int term :
         span<const int>(d_terms).part(first_term(first_block, index), terms()))
        total += d_powers[term * d_by_delay.size() + d_best_delay];
    return total;
}

code_matcher::match code_matcher::best()
{
    match found;
    for (const int first_block : d_first_blocks) {
        largest_sums(d_powers.data(),
                     span<const int>(d_terms).part(first_term(first_block, 0),
                                                   first_term(0, rows())),
                     terms(),
                     d_by_delay);
        if (const int delay = dsp::index_of_max(d_by_delay);
            d_by_delay[delay] > found.power) {
            found = { 0, first_block, d_by_delay[delay] };
            d_best_delay = delay;
        }
    }
    float most = 0;
    for (int index = 0; index < rows(); ++index)
        if (const float power = power_of(found.first_block, index); power > most) {
            most = power;
            found.row = d_rows[index];
        }
    return found;
}

const ofdm::pair_codebook::pair& code_matcher::codes_of(const match& found,
                                                        int block) const
{
    return d_codebook
        .groups[found.row][(found.first_block + block) % d_codebook.blocks()];
}

span<const float> code_matcher::profiles_of(const match& found)
{
    d_profiles.assign(d_symbols.size() * delays(), 0);
    for (std::size_t index = 0; index < d_symbols.size(); ++index) {
        load(d_symbols[index]);
        for (const int code : codes_of(found, d_symbols[index].block))
            add_profile(code, &d_profiles[index * delays()]);
    }
    return d_profiles;
}

void code_matcher::draw(float scale, span<float> by_word) const
{
    for (const int first_block : d_first_blocks)
        for (int index = 0; index < rows(); ++index)
            by_word[d_rows[index] * d_codebook.blocks() + first_block] =
                scale * power_of(first_block, index);
}

void code_matcher::subtract(const match& found, span<const double> delays_by_symbol)
{
    const int width = d_codebook.subcarriers();
    for (int index = 0; index < length(d_symbols); ++index) {
        const symbol& each = d_symbols[index];
        const span<sample> values = values_of(each);
        const double delay = std::round(2 * delays_by_symbol[index]) / 2;
        d_sent.assign(width, 0);
        for (int place = 0; place < d_own_places; ++place) {
            const auto& code = d_codebook.codes[codes_of(found, each.block)[place]];
            for (int n = 0, k = code.first_subcarrier; n < length(code.values);
                 ++n, k += code.stride)
                d_sent[k] += code.values[n] * turn_of(-delay, k);
        }
        d_channel.set_word(d_sent);
        const auto channel = d_channel.estimate(values);
        for (int k = 0; k < width; ++k)
            values[k] -= channel[k] * d_sent[k];
    }
    d_subtracted.push_back(found);
}

/// What is left of a cell's codes counts as just above the noise. That stops them from
/// making new cells, while a common frame-sync code still gives the frame position.
void code_matcher::cap_powers(const match& found)
{
    for (int block = 0; block < d_codebook.blocks(); ++block) {
        const auto noise = static_cast<float>(
            std::count_if(d_symbols.begin(), d_symbols.end(), [&](const symbol& each) {
                return each.block == block;
            }));
        for (const int code : codes_of(found, block))
            for (float& power : span<float>(d_powers).part(
                     (block * d_conjugates.size() + code) * d_by_delay.size(), delays()))
                power = std::min(power, noise + std::sqrt(noise));
    }
}

} // namespace gr::cellsync::schemes
