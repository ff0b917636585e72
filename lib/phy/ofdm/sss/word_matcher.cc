// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/sss/word_matcher.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"

#include <stdexcept>

namespace gr::cellsync::ofdm {

namespace {

CELLSYNC_VECTORISED void add_equalised(span<const sample> values,
                                       const sample* channel,
                                       const sample* scrambling,
                                       float weight,
                                       sample* __restrict sums)
{
    for (std::size_t k = 0; k < values.size(); ++k)
        sums[k] += weight * values[k] * std::conj(channel[k] * scrambling[k]);
}

} // namespace

word_matcher::word_matcher(pair_codebook codebook, pair_detection method)
    : d_codebook(std::move(codebook)),
      d_method(method),
      d_descrambled(d_codebook.subcarriers())
{
    if (d_codebook.blocks() != 2)
        throw std::invalid_argument("the pair detector needs two S-SCH in a frame");
    for (int word = 0; word < 2 * length(d_codebook.groups); ++word) {
        d_pairs.push_back(d_codebook.groups[word / 2][word % 2]);
        d_codebook.word(0, word / 2, word % 2, d_descrambled);
        d_energies.push_back(dsp::energy(d_descrambled));
        if (std::count(d_first_codes.begin(), d_first_codes.end(), d_pairs[word][0]) == 0)
            d_first_codes.push_back(d_pairs[word][0]);
    }
    for (auto& correlations : d_by_code)
        correlations.resize(d_codebook.codes.size());

    const auto& codes = d_codebook.codes;
    for (int code = 0; code < length(codes); ++code) {
        const auto same = std::find_if(
            d_code_sets.begin(), d_code_sets.end(), [&](const code_set& set) {
                const auto& other = codes[set.codes[0]];
                return other.first_subcarrier == codes[code].first_subcarrier &&
                       other.stride == codes[code].stride &&
                       other.values.size() == codes[code].values.size();
            });
        (same != d_code_sets.end() ? *same : d_code_sets.emplace_back())
            .codes.push_back(code);
    }
    for (code_set& set : d_code_sets)
        set.conjugates.assign(length(codes[set.codes[0]].values),
                              length(set.codes),
                              [&](int n, int member) {
                                  return std::conj(codes[set.codes[member]].values[n]);
                              });
    d_gathered.resize(d_descrambled.size());
    d_by_member.resize(codes.size());
}

void word_matcher::correlate_codes(span<const sample> values, span<sample> by_code)
{
    for (const code_set& set : d_code_sets) {
        const auto& place = d_codebook.codes[set.codes[0]];
        for (int n = 0; n < length(place.values); ++n)
            d_gathered[n] = values[place.first_subcarrier + n * place.stride];
        set.conjugates.apply(d_gathered.data(), d_by_member.data());
        for (std::size_t member = 0; member < set.codes.size(); ++member)
            by_code[set.codes[member]] = d_by_member[member];
    }
}

void word_matcher::start(int primary)
{
    d_primary = primary;
    d_symbols = {};
    for (auto& sums : d_sums)
        sums.assign(d_descrambled.size(), 0);
    d_matches.assign(d_pairs.size(), 0);
}

void word_matcher::add(int half_frame,
                       span<const sample> values,
                       span<const sample> channel)
{
    const int parity = dsp::wrap(half_frame, 2);
    ++d_symbols[parity];
    // A symbol hit by a burst counts for less. The dwell's mean power is 1.
    const float weight = 1 / (dsp::energy(values) + 1e-4F);
    const auto& scrambling = d_codebook.scrambling[d_primary];
    auto& sums = d_sums[parity];
    add_equalised(values, channel.data(), scrambling.data(), weight, sums.data());

    if (d_method == pair_detection::non_coherent) {
        for (std::size_t k = 0; k < sums.size(); ++k)
            d_descrambled[k] = std::sqrt(weight) * values[k] * std::conj(scrambling[k]);
        add_powers(parity, d_descrambled);
    }
}

/// `values` have an energy of 1.
void word_matcher::add_powers(int parity, span<const sample> values)
{
    auto& by_code = d_by_code[parity];
    correlate_codes(values, by_code);
    for (int word = 0; word < length(d_pairs); ++word) {
        const auto [first, second] = d_pairs[word ^ parity];
        d_matches[word] += dsp::power(by_code[first] + by_code[second]) *
                           static_cast<float>(values.size()) / d_energies[word ^ parity];
    }
}

bool word_matcher::match()
{
    if (d_method == pair_detection::non_coherent)
        return symbols() > 0;
    const float energy = dsp::energy(d_sums[0]) + dsp::energy(d_sums[1]);
    if (!(energy > 0))
        return false;
    if (d_method == pair_detection::in_turn)
        match_in_turn();
    else
        match_all();

    // Each match becomes the share of the energy that the word explains.
    const float even = d_symbols[0] > 0 ? energy : 0;
    const float odd = d_symbols[1] > 0 ? energy : 0;
    for (std::size_t word = 0; word < d_matches.size(); word += 2) {
        d_matches[word] /= even * d_energies[word] + odd * d_energies[word + 1];
        d_matches[word + 1] /= even * d_energies[word + 1] + odd * d_energies[word];
    }
    return true;
}

void word_matcher::match_all()
{
    for (int parity = 0; parity < 2; ++parity)
        correlate_codes(d_sums[parity], d_by_code[parity]);
    for (int word = 0; word < length(d_pairs); ++word) {
        const auto& even = d_pairs[word];
        const auto& odd = d_pairs[word ^ 1];
        d_matches[word] = dsp::power(d_by_code[0][even[0]] + d_by_code[0][even[1]] +
                                     d_by_code[1][odd[0]] + d_by_code[1][odd[1]]);
    }
}

void word_matcher::match_in_turn()
{
    for (int parity = 0; parity < 2; ++parity) {
        int best = -1;
        float most = 0;
        for (const int code : d_first_codes) {
            const float power = dsp::power(d_codebook.correlate(d_sums[parity], code));
            if (power > most) {
                most = power;
                best = code;
            }
        }
        for (int word = 0; word < length(d_pairs); ++word)
            if (d_pairs[word ^ parity][0] == best)
                d_matches[word] = dsp::power(correlation(word));
    }
}

double word_matcher::score(int word) const
{
    if (d_method == pair_detection::non_coherent)
        return static_cast<double>(d_matches[word]) * parities() / symbols();
    return dsp::match_score(d_matches[word], parities() * d_codebook.subcarriers());
}

sample word_matcher::correlation(int word) const
{
    sample total = 0;
    for (int parity = 0; parity < 2; ++parity)
        for (const int code : d_pairs[word ^ parity])
            total += d_codebook.correlate(d_sums[parity], code);
    return total;
}

} // namespace gr::cellsync::ofdm
