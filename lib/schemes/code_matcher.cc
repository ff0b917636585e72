// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/code_matcher.h"

#include "dsp/kernels.h"
#include "ofdm/symbol_codec.h"
#include "schemes/code_layout.h"
#include "schemes/sync_signals.h"

namespace gr::cellsync::schemes {

namespace {

int fft_bin(int subcarrier, int subcarriers)
{
    return dsp::wrap(ofdm::symbol_codec::bin_of(subcarrier, subcarriers), ofdm::fft_size);
}

void add_steps(span<const sample> values, int spacing, float weight, sample* steps)
{
    for (int k = 0; k + spacing < length(values); ++k)
        steps[k] += weight * values[k] * std::conj(values[k + spacing]);
}

} // namespace

code_matcher::code_matcher(const scheme& design, const ofdm::expectation& expected)
    : d_codebook(make_codebook(design)),
      d_to_delays(ofdm::fft_size, dsp::fft::direction::inverse),
      d_bins(ofdm::fft_size)
{
    const code_layout layout(design);
    d_spacing = layout.spacing();
    d_places = { layout.positions(0), layout.positions(1) };

    const int width = d_codebook.subcarriers();
    for (const auto& code : d_codebook.codes) {
        buffer<sample> values(width);
        auto& conjugate = d_conjugates.emplace_back(ofdm::fft_size);
        const float scale = 1 / std::sqrt(dsp::energy(code.values));
        for (int n = 0; n < length(code.values); ++n) {
            const int k = code.first_subcarrier + n * code.stride;
            const int bin = fft_bin(k, width);
            values[k] = code.values[n];
            // The turn brings the earliest delay to the first output.
            conjugate[bin] =
                scale *
                std::conj(values[k] * ofdm::half_sample_phase(2 * delay_reach * bin));
        }
        buffer<sample> steps(width);
        add_steps(values, d_spacing, 1, steps.data());
        d_steps.codes.push_back(shortened(steps));
    }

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
                    d_offsets.push_back(d_terms.back() * delays);
                }
}

void code_matcher::start(int primary, const std::vector<int>& first_blocks)
{
    d_primary = primary;
    d_first_blocks = first_blocks;
    d_symbols.clear();
}

void code_matcher::add(int block, span<const sample> values)
{
    symbol& received = d_symbols.emplace_back();
    received.block = dsp::wrap(block, d_codebook.blocks());
    // A scheme scrambles with signs, which undo themselves.
    dsp::multiply(
        values, d_codebook.scrambling[d_primary].data(), received.values.data());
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
        const span<const sample> values(each.values.data(), width);
        add_steps(values,
                  d_spacing,
                  1 / (dsp::energy(values) + 1e-4F),
                  &d_step_sums[each.block * width]);
    }
    d_by_code.resize(d_codebook.blocks() * codes);
    for (int block = 0; block < d_codebook.blocks(); ++block)
        d_steps.correlate({ &d_step_sums[block * width], width },
                          { &d_by_code[block * codes], codes });

    float most = 0;
    for (const int first_block : d_first_blocks)
        for (int index = 0; index < rows(); ++index) {
            sample total = 0;
            for (const int term :
                 span<const int>(d_terms).part(first_term(first_block, index), terms()))
                total += d_by_code[term];
            most = std::max(most, dsp::power(total));
        }
    return most > 0 ? most / dsp::energy(d_step_sums) : 0;
}

/// Fills d_bins, with a mean power of 1 on the subcarriers of each code.
void code_matcher::load(const symbol& received)
{
    for (const std::vector<int>& place : d_places) {
        float energy = 1e-9F;
        for (const int k : place)
            energy += dsp::power(received.values[k]);
        const float scale = std::sqrt(static_cast<float>(place.size()) / energy);
        for (const int k : place)
            d_bins[fft_bin(k, d_codebook.subcarriers())] = scale * received.values[k];
    }
}

void code_matcher::add_profile(int code, float* powers)
{
    dsp::multiply(d_bins, d_conjugates[code].data(), d_to_delays.input().data());
    dsp::add_power(d_to_delays.run().first(delays), powers);
}

void code_matcher::transform()
{
    const std::size_t codes = d_conjugates.size();
    d_powers.assign(d_codebook.blocks() * codes * delays, 0);
    for (const symbol& each : d_symbols) {
        load(each);
        for (const int code : d_used_codes)
            add_profile(code, &d_powers[(each.block * codes + code) * delays]);
    }
}

float code_matcher::power_of(int first_block, int index) const
{
    float total = 0;
    for (const int offset :
         span<const int>(d_offsets).part(first_term(first_block, index), terms()))
        total += d_powers[offset + d_best_delay];
    return total;
}

code_matcher::match code_matcher::best()
{
    match found;
    std::array<float, delays> by_delay{};
    for (const int first_block : d_first_blocks) {
        const auto offsets = span<const int>(d_offsets).part(first_term(first_block, 0),
                                                             first_term(0, rows()));
        dsp::max_of_sums(d_powers.data(), offsets, terms(), by_delay);
        if (const int delay = dsp::index_of_max(by_delay);
            by_delay[delay] > found.power) {
            found = { 0, first_block, by_delay[delay] };
            d_best_delay = delay;
        }
    }
    int top = 0;
    for (int index = 1; index < rows(); ++index)
        if (power_of(found.first_block, index) > power_of(found.first_block, top))
            top = index;
    found.row = d_rows[top];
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
    d_profiles.assign(d_symbols.size() * delays, 0);
    for (std::size_t index = 0; index < d_symbols.size(); ++index) {
        load(d_symbols[index]);
        for (const int code : codes_of(found, d_symbols[index].block))
            add_profile(code, &d_profiles[index * delays]);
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

void code_matcher::explain(const match& found)
{
    for (int block = 0; block < d_codebook.blocks(); ++block) {
        const auto noise = static_cast<float>(
            std::count_if(d_symbols.begin(), d_symbols.end(), [&](const symbol& each) {
                return each.block == block;
            }));
        for (const int code : codes_of(found, block))
            for (float& power : span<float>(d_powers).part(
                     (block * d_conjugates.size() + code) * delays, delays))
                power = std::min(power, noise + std::sqrt(noise));
    }
}

} // namespace gr::cellsync::schemes
