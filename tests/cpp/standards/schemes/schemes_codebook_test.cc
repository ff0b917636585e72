// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "phy/ofdm/sss/word_matcher.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/schemes/codes/code_matcher.h"
#include "standards/schemes/definition/presets.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/signals/group_table.h"
#include "standards/schemes/signals/sequences.h"
#include "standards/schemes/signals/sync_signals.h"
#include "testing.h"

#include <map>
#include <set>

namespace gr::cellsync::testing {

using namespace schemes;

namespace {

sample cyclic_correlation(const buffer<sample>& a, const buffer<sample>& b, int shift)
{
    sample total = 0;
    for (int n = 0; n < length(a); ++n)
        total += a[n] * std::conj(b[(n + shift) % a.size()]);
    return total;
}

buffer<sample>
word_of(const ofdm::pair_codebook& codebook, int primary, int row, int block)
{
    buffer<sample> word(codebook.subcarriers());
    codebook.word(primary, row, block, word);
    return word;
}

buffer<sample> waveform_of(const buffer<sample>& word)
{
    buffer<sample> samples(ofdm::fft_size);
    ofdm::symbol_codec(ofdm::fft_size, length(word)).add(word, 1, 0, 0, samples);
    return samples;
}

} // namespace

TEST(schemes_families_correlate_as_theory_says)
{
    for (const auto& [family, size, cross] :
         { std::tuple(family_kind::hadamard, 32, 0.0),
           { family_kind::golay, 16, 0.0 },
           { family_kind::m_sequence, 15, 1.0 },
           { family_kind::m_sequence, 31, 1.0 },
           { family_kind::m_sequence, 63, 1.0 },
           { family_kind::zadoff_chu, 31, std::sqrt(31.0) },
           { family_kind::gcl, 17, std::sqrt(17.0) } }) {
        const auto codes = family_codes(family, size, size - 1);
        for (int a = 0; a < length(codes); ++a)
            for (int b = 0; b <= a; ++b)
                CHECK_NEAR(a == b ? size : cross,
                           std::abs(cyclic_correlation(codes[a], codes[b], 0)),
                           1e-3);
    }

    for (const auto& [size, bound] : { std::pair(7, 5), { 31, 9 }, { 63, 17 } }) {
        const auto codes = family_codes(family_kind::gold, size, size + 2);
        std::set<int> values;
        for (int a = 0; a < length(codes); ++a)
            for (int b = 0; b < a; ++b)
                for (int shift = 0; shift < size; ++shift)
                    values.insert(dsp::round_to_int(
                        cyclic_correlation(codes[a], codes[b], shift).real()));
        CHECK(values == std::set({ -bound, -1, bound - 2 }));
    }

    // No Golay sequence has a peak over twice its mean power.
    for (const auto& code : family_codes(family_kind::golay, 32, 32))
        for (int n = 0; n < 256; ++n) {
            sample total = 0;
            for (int k = 0; k < 32; ++k)
                total += code[k] * dsp::phasor(k * n / 256.0);
            CHECK(dsp::power(total) < 2 * 32 + 1e-2);
        }
    CHECK(std::abs(family_codes(family_kind::gcl, 7, 2)[1][2] - dsp::phasor(1.0 / 7)) <
          1e-6);
}

TEST(schemes_pairs_use_the_fewest_sequences_and_swap_them)
{
    for (const auto& [pairs, sequences] :
         { std::pair(1, 2), { 3, 3 }, { 4, 4 }, { 340, 27 }, { 351, 27 }, { 352, 28 } })
        CHECK_EQUAL(sequences, sequences_for_pairs(pairs));
    std::set<int> used;
    for (const auto& halves : make_group_table(load_scheme("pair-interleaved"))) {
        CHECK(halves[0].codes[0] < halves[0].codes[1]);
        CHECK(halves[1].codes == (std::array{ halves[0].codes[1], halves[0].codes[0] }));
        used.insert(halves[0].codes.begin(), halves[0].codes.end());
    }
    CHECK_EQUAL(27, length(used));
}

TEST(schemes_tables_put_the_group_where_they_promise)
{
    const group_table common = make_group_table(load_scheme("gcl-common"));
    CHECK(common[11][3].codes == (std::array{ 11, 3 }));

    // Group 37 is 2 and 5 in the layers; the second row of 256 has two antennas.
    const group_table layers = make_group_table(load_scheme("scrambled-two-layer"));
    CHECK(layers[37][0].codes == (std::array{ 2, 10 }));
    CHECK(layers[256 + 37][1].codes == (std::array{ 16 + 2, 11 }));

    const group_table phases = make_group_table(load_scheme("scrambled-phase"));
    CHECK(phases[9][0].codes == phases[170 + 9][0].codes);
    CHECK_EQUAL(1, phases[170 + 9][0].phase - phases[9][0].phase);

    std::map<std::pair<int, int>, std::set<int>> groups_by_code;
    const group_table combined = make_group_table(load_scheme("gcl-combination"));
    for (int group = 0; group < length(combined); ++group)
        for (const table_entry& entry : combined[group]) {
            CHECK(entry.codes[0] != entry.codes[1]);
            for (int place = 0; place < 2; ++place)
                groups_by_code[{ place, entry.codes[place] }].insert(group);
        }
    for (const auto& [code, groups] : groups_by_code)
        CHECK(groups.size() > 1);
}

TEST(schemes_layouts_put_the_codes_where_they_promise)
{
    const auto word = [](const std::string& source) {
        return word_of(make_codebook(load_scheme(source)), 0, 0, 0);
    };
    const auto m = family_codes(family_kind::m_sequence, 31, 2);
    const auto long_m = family_codes(family_kind::m_sequence, 63, 2);
    const auto interleaved = word(R"({"rotation_deg": 90})");
    const auto bands = word(R"({"layout": "bands"})");
    const auto sum = word("pair-sum");
    for (int n = 0; n < 31; ++n) {
        const float gain = std::sqrt(64 / 62.0F);
        CHECK(std::abs(interleaved[2 * n + 1] - gain * m[0][n]) < 1e-5);
        CHECK(std::abs(interleaved[2 * n + 2] - sample(0, gain) * m[1][n]) < 1e-5);
        CHECK(std::abs(bands[n] - gain * m[0][n]) +
                  std::abs(bands[33 + n] - gain * m[1][n]) <
              1e-5);
        CHECK(std::abs(sum[n] - std::sqrt(64 / (5 * 63.0F)) *
                                    (2.0F * long_m[0][n] + long_m[1][n])) < 1e-5);
    }

    // The empty DC subcarrier spreads a few per cent of a code over the whole symbol.
    const auto in_time = make_codebook(
        load_scheme(R"({"layout": "time", "family": "pn", "second_weights": 0.01})"));
    double early_share = 0;
    for (int row = 0; row < 20; ++row) {
        const auto samples = waveform_of(word_of(in_time, 0, row, 0));
        early_share += dsp::energy(span<const sample>(samples).first(64)) /
                       dsp::energy(samples) / 20;
    }
    CHECK(early_share > 0.95);

    const auto halves = waveform_of(word("gcl-common"));
    CHECK(largest_difference(span<const sample>(halves).first(64),
                             span<const sample>(halves).from(64)) < 1e-4);
}

TEST(schemes_scrambling_changes_with_what_it_is_tied_to)
{
    // Rows 0 and 1 of this table share their second code, and differ in the first.
    const auto second_code_changes = [](const std::string& by, int primary, int row) {
        const auto codebook = make_codebook(load_scheme(
            R"({"table": "common", "groups": 8, "scrambling": ")" + by + "\"}"));
        const auto a = word_of(codebook, 0, 0, 0);
        const auto b = word_of(codebook, primary, row, 0);
        int changes = 0;
        for (int k = 2; k < 64; k += 2)
            changes += a[k] != b[k] ? 1 : 0;
        return changes > 0;
    };
    for (const auto& [by, with_primary, with_group] : { std::tuple("none", false, false),
                                                        { "common", false, false },
                                                        { "primary", true, false },
                                                        { "first-code", false, true },
                                                        { "cell", true, true } }) {
        CHECK_EQUAL(with_primary, second_code_changes(by, 1, 0));
        CHECK_EQUAL(with_group, second_code_changes(by, 0, 1));
    }
    CHECK(word_of(make_codebook(load_scheme("{}")), 0, 0, 0) !=
          word_of(make_codebook(load_scheme(R"({"scrambling": "common"})")), 0, 0, 0));
}

TEST(schemes_every_group_and_frame_position_comes_back_from_one_symbol)
{
    for (const std::string& name : preset_names()) {
        const scheme design = load_scheme(name);
        require_possible(design);
        const ofdm::pair_codebook codebook = make_codebook(design);
        const buffer<sample> flat(codebook.subcarriers(), 1);
        std::optional<ofdm::word_matcher> pairs;
        std::optional<code_matcher> codes;
        if (design.uses_pair_detector())
            pairs.emplace(codebook, design.detection);
        else
            codes.emplace(design, ofdm::expectation{});

        for (int sent = 0; sent < design.rows() * design.blocks; ++sent) {
            const int primary = sent % design.primary_count();
            const auto word =
                word_of(codebook, primary, sent / design.blocks, sent % design.blocks);
            if (pairs) {
                pairs->start(primary);
                pairs->add(0, word, flat);
                CHECK(pairs->match());
                CPPUNIT_ASSERT_EQUAL_MESSAGE(
                    name, sent, dsp::index_of_max(pairs->matches()));
            } else {
                codes->start(primary, { 0, 1, 2, 3 });
                codes->add(0, word);
                codes->transform();
                const auto best = codes->best();
                CPPUNIT_ASSERT_EQUAL_MESSAGE(
                    name, sent, best.row * design.blocks + best.first_block);
            }
        }
    }
}

TEST(schemes_word_matcher_equals_plain_correlation_with_unequal_words)
{
    const ofdm::pair_codebook codebook = make_codebook(
        load_scheme(R"({"base": "pair-sum-diagonal", "scrambling": "primary"})"));
    const auto values = noise(64, 1);
    const buffer<sample> flat(64, 1);
    ofdm::word_matcher matcher(codebook, ofdm::pair_detection::coherent);
    matcher.start(2);
    matcher.add(1, values, flat);
    CHECK(matcher.match());
    for (int index = 0; index < length(matcher.matches()); ++index) {
        const auto word = word_of(codebook, 2, index / 2, 1 - index % 2);
        CHECK_NEAR(dsp::power(cyclic_correlation(values, word, 0)) /
                       (dsp::energy(values) * dsp::energy(word)),
                   matcher.matches()[index],
                   1e-5);
    }
}

TEST(schemes_code_matcher_equals_plain_correlation_at_every_delay)
{
    const scheme design = load_scheme(R"({"base": "gcl-interleaved", "groups": 20})");
    const ofdm::pair_codebook codebook = make_codebook(design);
    code_matcher matcher(design, {});
    matcher.start(0, { 0, 1, 2, 3 });
    for (int block = 0; block < 4; ++block)
        matcher.add(block, noise(64, block));
    matcher.transform();

    const auto plain_power = [](const ofdm::pair_codebook::short_code& code,
                                const buffer<sample>& values,
                                int delay) {
        sample total = 0;
        float energy = 0;
        for (int n = 0; n < length(code.values); ++n) {
            const int k = code.first_subcarrier + n * code.stride;
            total += values[k] * std::conj(code.values[n]) *
                     dsp::phasor(delay * ofdm::symbol_codec::bin_of(k, 64) / 128.0);
            energy += dsp::power(values[k]) * dsp::power(code.values[n]);
        }
        return dsp::power(total) / energy;
    };
    code_matcher::match expected;
    for (int word = 0; word < 4 * design.rows(); ++word)
        for (int delay = -matcher.delay_reach(); delay <= matcher.delay_reach();
             ++delay) {
            float power = 0;
            for (int block = 0; block < 4; ++block)
                for (const int code : codebook.groups[word / 4][(word + block) % 4])
                    power += plain_power(codebook.codes[code], noise(64, block), delay);
            if (power > expected.power)
                expected = { word / 4, word % 4, power };
        }
    const auto best = matcher.best();
    CHECK_EQUAL(expected.row, best.row);
    CHECK_EQUAL(expected.first_block, best.first_block);
    CHECK_NEAR(expected.power, best.power, 1e-3);
}

} // namespace gr::cellsync::testing
