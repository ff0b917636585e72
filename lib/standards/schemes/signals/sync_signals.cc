// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/sync_signals.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/random.h"
#include "standards/schemes/signals/code_layout.h"
#include "standards/schemes/signals/group_table.h"
#include "standards/schemes/signals/sequences.h"
#include "support/errors.h"
#include "support/text.h"

#include <map>

namespace gr::cellsync::schemes {

namespace {

// Near half the length, a root turns a carrier offset into a delay far from the true one.
// They are for 65 chips, and are scaled for fewer.
constexpr std::array<int, most_primaries> primary_roots{ 29, 36, 27, 38, 24, 41, 23 };

/// By place, the weight of each chip, with which a word has its mean power.
std::array<buffer<sample>, 2> chip_weights(const scheme& design,
                                           const code_layout& layout)
{
    std::array<buffer<sample>, 2> weights;
    for (int place = 0; place < 2; ++place) {
        const auto& pattern = place == 0 ? design.weights : design.second_weights;
        for (int n = 0; n < layout.code_length(place); ++n)
            weights[place].emplace_back(pattern[n % pattern.size()]);
    }
    const float gain = std::sqrt(static_cast<float>(design.sent_sync_subcarriers()) /
                                 (dsp::energy(weights[0]) + dsp::energy(weights[1])));
    dsp::scale(weights[0], gain, weights[0].data());
    dsp::scale(
        weights[1], gain * dsp::phasor(design.rotation_deg / 360), weights[1].data());
    return weights;
}

/// All that one short code depends on; -1 where the scheme does not scramble by it.
struct recipe {
    int index;
    int phase;
    int common;
    int group;
    int first_code;

    bool operator<(const recipe& other) const
    {
        return std::tie(index, phase, group, first_code) <
               std::tie(other.index, other.phase, other.group, other.first_code);
    }
};

recipe recipe_for(const scheme& design, const table_entry& entry, int row, int place)
{
    const auto if_scrambled = [&](scrambling_kind by, int value) {
        return design.is_scrambled(place, by) ? value : -1;
    };
    return { entry.codes[place],
             place == 1 ? entry.phase : 0,
             if_scrambled(scrambling_kind::common, 0),
             if_scrambled(scrambling_kind::cell, row % design.groups),
             if_scrambled(scrambling_kind::first_code, entry.codes[0]) };
}

void scramble(buffer<sample>& chips, const recipe& made, int place)
{
    for (const auto& [use, index] : { std::pair(pn_use::common, made.common),
                                      std::pair(pn_use::group, made.group),
                                      std::pair(pn_use::first_code, made.first_code) })
        if (index >= 0)
            dsp::multiply(chips,
                          pn_chips(use, 2 * index + place, length(chips)).data(),
                          chips.data());
}

void add_codes(const scheme& design,
               const group_table& table,
               const code_layout& layout,
               int place,
               ofdm::pair_codebook& codebook)
{
    int count = 0;
    for (const auto& blocks : table)
        for (const table_entry& entry : blocks)
            count = std::max(count, entry.codes[place] + 1);
    const auto family = within(place == 0 ? "the first code" : "the second code", [&] {
        return family_codes(design.family_of(place),
                            layout.code_length(place),
                            count,
                            design.has_wide_pattern());
    });
    const buffer<sample> weights = chip_weights(design, layout)[place];

    std::map<recipe, int> indices;
    buffer<sample> chips(weights.size());
    for (int row = 0; row < design.rows(); ++row)
        for (int block = 0; block < design.blocks; ++block) {
            const recipe made = recipe_for(design, table[row][block], row, place);
            const auto [known, is_new] = indices.emplace(made, length(codebook.codes));
            codebook.groups[row][block][place] = known->second;
            if (!is_new)
                continue;
            dsp::multiply_scaled(family[made.index],
                                 weights.data(),
                                 dsp::phasor(std::ldexp(made.phase, -design.phase_bits)),
                                 chips.data());
            scramble(chips, made, place);
            codebook.codes.push_back(
                shortened(layout.seen_part(layout.subcarriers(place, chips))));
        }
}

buffer<sample>
primary_scrambling(const scheme& design, const code_layout& layout, int primary)
{
    const auto chips = pn_chips(pn_use::primary, primary, design.sent_sync_subcarriers());
    buffer<sample> scrambling(chips.size(), 1);
    for (int place = 0; place < 2; ++place)
        if (follows_primary(design, place))
            for (const int subcarrier : layout.positions(place))
                scrambling[subcarrier] = chips[subcarrier];
    return layout.seen_part(scrambling);
}

} // namespace

bool follows_primary(const scheme& design, int place)
{
    // A cell's own scrambling is its group's times that of its P-SCH.
    return design.is_scrambled(place, scrambling_kind::primary) ||
           design.is_scrambled(place, scrambling_kind::cell);
}

ofdm::pair_codebook make_codebook(const scheme& design)
{
    const code_layout layout(design);
    const group_table table = make_group_table(design);
    ofdm::pair_codebook codebook;
    codebook.groups.assign(table.size(),
                           std::vector<ofdm::pair_codebook::pair>(design.blocks));
    for (int place = 0; place < 2; ++place)
        add_codes(design, table, layout, place, codebook);
    for (int primary = 0; primary < design.primary_count(); ++primary)
        codebook.scrambling.push_back(primary_scrambling(design, layout, primary));
    return codebook;
}

void require_distinct_words(const ofdm::pair_codebook& codebook)
{
    constexpr float tolerance = 1e-4F;
    dsp::random source(0);
    buffer<sample> probe(codebook.subcarriers());
    for (sample& value : probe)
        value = source.noise();

    // Words that are alike match any probe alike, so only those need comparing.
    std::multimap<float, buffer<sample>> words;
    buffer<sample> word(probe.size());
    for (int row = 0; row < length(codebook.groups); ++row)
        for (int block = 0; block < codebook.blocks(); ++block) {
            codebook.word(0, row, block, word);
            const float energy = dsp::energy(word);
            if (energy < 1)
                throw std::invalid_argument(
                    "the two codes of an S-SCH cancel each other");
            dsp::scale(word, 1 / std::sqrt(energy), word.data());
            const float match = std::abs(dsp::correlate(word, probe.data()));
            const auto end = words.upper_bound(match + tolerance);
            for (auto other = words.lower_bound(match - tolerance); other != end; ++other)
                if (dsp::power(dsp::correlate(word, other->second.data())) >
                    1 - tolerance)
                    throw std::invalid_argument(
                        "two groups or frame positions would send the same S-SCH: use "
                        "longer codes, or in a sum, different weights");
            words.emplace(match, word);
        }
}

buffer<sample> primary_signal(int primary, int subcarriers)
{
    const int root = dsp::round_to_int(primary_roots[primary] * (subcarriers + 1.0) /
                                       (most_primary_subcarriers + 1));
    buffer<sample> values = chirp(root, subcarriers + 1);
    values.erase(values.begin() + subcarriers / 2); // it would fall on DC
    return values;
}

ofdm::sync_format make_sync_format(const scheme& design)
{
    if (!design.has_primary())
        throw std::invalid_argument(
            "the scheme " + in_quotes(design.name) +
            " has no P-SCH: use gcl_timing_correlator and gcl_code_detector");
    ofdm::sync_format format;
    for (int primary = 0; primary < design.primary_count(); ++primary)
        format.primaries.push_back(primary_signal(primary, design.sync_subcarriers()));
    format.secondaries = make_codebook(design);
    for (const prefix_kind prefix : design.prefixes) {
        const slot_format slot(prefix, design.grid());
        format.layouts.push_back({ slot.position(0, slot.symbols() - 1),
                                   slot.position(0, design.secondary_symbol(slot)),
                                   slot.prefix() });
    }
    format.rate_hz = design.grid().rate_hz();
    format.half_frame_samples = design.grid().frame_samples() / 2;
    format.words_match_off_frequency = true;
    format.detection = design.detection;
    format.single_secondary = design.search == search_kind::one;
    return format;
}

} // namespace gr::cellsync::schemes
