// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/convolutional.h"
#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "dsp/line_fit.h"
#include "dsp/resampler.h"
#include "dsp/thresholds.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

buffer<sample> tone(double turns_per_sample, std::size_t count, double first_turns = 0)
{
    buffer<sample> values(count, 1);
    dsp::rotate(values, first_turns, turns_per_sample, values.data());
    return values;
}

buffer<sample> resampled(const dsp::resampler::config& settings,
                         span<const sample> in,
                         std::size_t piece)
{
    dsp::resampler filter(settings);
    buffer<sample> out;
    for (std::size_t first = 0; first < in.size(); first += piece)
        filter.push(in.part(first, std::min(piece, in.size() - first)), out);

    return out;
}

} // namespace

TEST(dsp_fft_matches_the_definition)
{
    const auto values = noise(48, 1);
    dsp::fft forward(48, dsp::fft::direction::forward);
    std::copy(values.begin(), values.end(), forward.input().begin());
    buffer<sample> expected;
    for (int bin = 0; bin < 48; ++bin)
        expected.push_back(dsp::correlate(values, tone(bin / 48.0, 48).data()));
    CHECK(largest_difference(expected, forward.run()) < 1e-4);
    for (const int shift : { 0, 1 }) {
        buffer<sample> out(50);
        forward.run(values.data(), &out[shift]);
        CHECK(largest_difference(expected, span<sample>(out).part(shift, 48)) < 1e-4);
    }
}

TEST(dsp_resampler_keeps_its_band_without_delay_and_stops_the_rest)
{
    for (const double step : { 0.4, 1.0000837, 1.25, 10.0 }) {
        const double edge = 0.42 / std::max(step, 1.0);
        const dsp::resampler::config settings{ step, edge, edge * 1.38, 0.3 };
        const auto out = resampled(settings, tone(edge, 6000), 6000);
        CHECK(length(out) > (6000 - 128) / step &&
              length(out) < 6000 / step); // it holds some back
        const auto expected = tone(edge * step, out.size(), edge * 0.3);
        CHECK(largest_difference(span<const sample>(expected).part(100, 300),
                                 span<const sample>(out).part(100, 300)) < 6e-3);
        CHECK(out == resampled(settings, tone(edge, 6000), 7));
    }
    const auto alias = resampled({ 10, 0.042, 0.058 }, tone(0.06, 6000), 6000);
    CHECK(dsp::energy(span<const sample>(alias).part(100, 300)) / 300 <
          dsp::from_db(-58));
}

TEST(dsp_crc_gives_the_check_value)
{
    CHECK_EQUAL(0x31C3U, dsp::crc16(bits_of("313233343536373839")));
}

TEST(dsp_bit_reader_stops_at_the_end)
{
    const bit_vector bits = bits_of("a5");
    dsp::bit_reader reader(bits);
    CHECK_EQUAL(0x14, reader.read(5));
    CHECK(!reader.overrun());
    CHECK_EQUAL(0, reader.read(4));
    CHECK(reader.overrun());
}

TEST(dsp_viterbi_finds_the_likeliest_word)
{
    constexpr int free_bits = 8;
    dsp::convolutional_code code(
        7, { 0133, 0171 }, dsp::convolutional_code::ending::zero_tail);
    dsp::random source(5);
    for (int trial = 0; trial < 50; ++trial) {
        buffer<float> soft(std::size_t{ 2 } * (free_bits + 6));
        for (float& value : soft)
            value = source.noise().real();
        bit_vector best;
        float most = -1e9;
        for (int word = 0; word < 1 << free_bits; ++word) {
            bit_vector bits;
            bit_vector coded;
            dsp::append_bits(bits, word << 6, free_bits + 6);
            code.encode(bits, coded);
            float fit = 0;
            for (std::size_t i = 0; i < soft.size(); ++i)
                fit += coded[i] != 0 ? -soft[i] : soft[i];
            if (fit > most) {
                most = fit;
                best = bits;
            }
        }
        bit_vector decoded;
        code.decode(soft, decoded);
        CHECK(decoded == best);
    }
}

TEST(dsp_thresholds_give_the_false_alarms_asked_for)
{
    constexpr int trials = 40000;
    constexpr std::size_t terms = 8;
    const auto values = noise(trials * terms, 6);
    const double sum_threshold = dsp::power_sum_threshold(terms, 0.02);
    const double match_threshold = dsp::power_sum_threshold(1, 0.02);
    int sums = 0;
    int matches = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const auto part = span<const sample>(values).part(trial * terms, terms);
        const double share = dsp::power(dsp::sum(part)) / (terms * dsp::energy(part));
        sums += dsp::energy(part) > sum_threshold ? 1 : 0;
        matches += dsp::match_score(share, terms) > match_threshold ? 1 : 0;
    }
    CHECK_NEAR(800, sums, 100);
    CHECK_NEAR(800, matches, 100);
    CHECK_NEAR(3.0902, dsp::normal_threshold(1e-3), 1e-4);
}

TEST(dsp_line_fit_gives_slope_and_error)
{
    dsp::line_fit line;
    dsp::random source(7);
    for (int x = 0; x < 1000; ++x)
        line.add(x, 3 + 0.25 * x + source.noise().real(), 1);
    const double expected_error = std::sqrt(0.5 * 12 / 1e9);
    CHECK_NEAR(expected_error, line.slope_error(), 0.1 * expected_error);
    CHECK_NEAR(0.25, line.slope(), 4 * expected_error);
}

} // namespace gr::cellsync::testing
