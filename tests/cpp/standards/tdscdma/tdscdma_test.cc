// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"
#include "kernel_paths.h"
#include "phy/utra/pulse.h"
#include "standards/tdscdma/bch/bch.h"
#include "standards/tdscdma/dwpts/sync_kernels.h"
#include "standards/tdscdma/midamble/midamble_test.h"
#include "standards/tdscdma/pulse_filter.h"

#include <numeric>

namespace gr::cellsync::testing {

using namespace tdscdma;

namespace {

constexpr sample j{ 0, 1 };

void check_first_chips(span<const sample> chips, const std::vector<sample>& expected)
{
    CHECK_EQUAL(0.0, largest_difference(chips.first(expected.size()), expected));
}

/// The size of the correlation of `a`, from `lag` on, with `b`.
template <class Code>
long overlap(const Code& a, const Code& b, int lag)
{
    sample total = 0;
    for (int n = lag; n < length(a); ++n)
        total += a[n] * std::conj(b[n - lag]);
    return std::lround(std::abs(total));
}

} // namespace

TEST(tdscdma_codes_begin_with_the_known_chips)
{
    check_first_chips(sync_dl(0), { j, 1, -j, 1, -j, 1, -j, 1 });
    check_first_chips(span<const sample>(midamble(0)).from(16),
                      { j, 1, -j, 1, -j, 1, -j, -1 });
    check_first_chips(spreading_code(0, 0), { -j, -1, j, -1, -j, -1, j, -1 });
}

// The codes were chosen for these properties, and nearly any wrong chip spoils them.
TEST(tdscdma_sync_codes_have_low_sidelobes)
{
    for (int a = 0; a < groups; ++a)
        for (int b = 0; b < groups; ++b)
            for (int lag = a == b ? 1 : 0; lag < sync_field.chips; ++lag)
                CHECK(overlap(sync_dl(a), sync_dl(b), lag) <= (a == b ? 12 : 20));
}

TEST(tdscdma_midambles_have_flat_spectra)
{
    dsp::fft transform(basic_midamble_chips, dsp::fft::direction::forward);
    for (int id = 0; id < cell_ids; ++id) {
        const midamble_chips chips = midamble(id);
        std::copy(
            chips.end() - basic_midamble_chips, chips.end(), transform.input().begin());
        double noise_gain = 0;
        for (const sample bin : transform.run())
            noise_gain += 1 / dsp::power(bin);
        CHECK_NEAR(0.495, dsp::to_db(noise_gain), 0.11);
    }
}

TEST(tdscdma_spreading_codes_are_balanced_and_orthogonal)
{
    for (int id = 0; id < cell_ids; ++id) {
        const symbol_chips first = spreading_code(id, 0);
        sample total = 0;
        for (int n = 0; n < spreading_factor; ++n)
            total += first[n] * quarter_turns(-n - 1);
        CHECK_EQUAL(4.0F, std::abs(total));
        for (int code = 1; code < spreading_factor; ++code)
            CHECK_EQUAL(0L, overlap(first, spreading_code(id, code), 0));
    }
}

TEST(tdscdma_bch_corrects_errors_and_knows_a_chance_fit)
{
    dsp::random source(1);
    bch coder;
    const bit_vector block = random_bits(utra::block_bits, source);
    std::vector<float> soft;
    for (const std::uint8_t bit : coder.encode(block))
        soft.push_back((bit != 0 ? -1.0F : 1.0F) + source.noise().real());
    bit_vector decoded;
    CHECK(coder.decode(soft, decoded) && decoded == block);
    CHECK(coder.chance_of_fit(soft, block) < 1e-10);

    for (float& value : soft)
        value = source.below(2) == 0 ? -1 : 1;
    CHECK(!coder.decode(soft, decoded));
    decoded.resize(utra::block_bits);
    CHECK(coder.chance_of_fit(soft, decoded) > 1e-3);
}

TEST(tdscdma_pulse_filter_equals_the_plain_sum)
{
    const buffer<sample> in = noise(300, 2);
    for (const int count : { 64, 65, 201 })
        for (const double instant : { -0.5, 0.0, 0.25 }) {
            buffer<sample> out(count);
            buffer<sample> expected(count);
            pulse_filter(&in[1], instant, out);
            for (int n = 0; n < count; ++n)
                for (int m = -pulse_reach; m <= pulse_reach; ++m)
                    expected[n] +=
                        in[1 + n + pulse_reach + m] *
                        static_cast<float>(utra::root_raised_cosine((m - instant) / 2));
            CHECK(largest_difference(out, expected) < 1e-4);
        }
}

TEST_BOTH_PATHS(tdscdma_byte_correlator_equals_the_plain_sum)
{
    const buffer<sample> in = noise(tile_input_size + 1, 3);
    const buffer<sample> ramp(tile_input_size, j);
    std::vector<tile_bytes> out(sync_patterns);
    correlate_tile(&in[1], ramp.data(), out.data(), 1);

    const auto rounded = [](float part) {
        return std::clamp<float>(
            std::round(part * quantiser_gain), -quantiser_limit, quantiser_limit);
    };
    double total = 0;
    for (int pattern = 0; pattern < sync_patterns; ++pattern) {
        const auto code = sync_dl(
            pattern / 2, pattern % 2 == 0 ? rotation::forward : rotation::backward);
        for (int n = 0; n < tile_size; ++n) {
            sample sum = 0;
            for (int i = 0; i < length(code); ++i) {
                const sample value = j * in[1 + n + samples_per_chip * i];
                sum += sample(rounded(value.real()), rounded(value.imag())) *
                       quarter_turns(i) * std::conj(code[i]);
            }
            CHECK_NEAR(dsp::power(sum) / (1 << power_shift), out[pattern][n], 0.5);
            total += out[pattern][n];
        }
    }
    CHECK_NEAR(noise_output, total / (sync_patterns * tile_size), 1);
}

TEST(tdscdma_byte_means_equal_the_plain_ones)
{
    dsp::random source(4);
    std::vector<std::uint8_t> values(1000);
    for (std::uint8_t& value : values)
        value = source.below(256);
    const std::vector<int> offsets{ 0, 3, 257, 701, 64, 65, 1, 300 };
    std::array<tile_bytes, 2> means{};
    tile_bytes best{};
    means_of_rows(values.data(), offsets, means.data());
    max_of_means(values.data(), offsets, best);
    for (int n = 0; n < tile_size; ++n) {
        std::array<double, 2> plain{};
        for (int row = 0; row < length(offsets); ++row)
            plain[row / 4] += values[offsets[row] + n] / 4.0;
        CHECK_NEAR(plain[0] + 0.5, means[0][n], 0.5);
        CHECK_NEAR(plain[1] + 0.5, means[1][n], 0.5);
        CHECK_EQUAL(std::max(means[0][n], means[1][n]), best[n]);
    }

    tile_bytes mask{};
    mask[5] = 0xFF;
    tile_bytes raised = means[1];
    const std::uint8_t fifth = best[5];
    CHECK_EQUAL(fifth, raise_to(best, mask, raised));
    means[1][5] = fifth;
    CHECK(raised == means[1]);
}

// In noise, in noise that repeats, and in a repeating signal that is as real as a
// midamble.
TEST(tdscdma_midamble_evidence_is_no_commoner_than_it_says)
{
    constexpr int subframes = 9;
    constexpr int trials = 60;
    constexpr double probability = 0.005;
    dsp::random source(5);
    buffer<sample> samples(std::size_t{ subframes } * subframe_samples);
    chip_window window(midamble_field, 0);
    midamble_test test;
    for (int kind = 0; kind < 3; ++kind) {
        int passed = 0;
        for (int trial = 0; trial < trials; ++trial) {
            for (int chip = midamble_field.first; chip < midamble_field.end(); ++chip) {
                const sample repeated = kind == 1
                                            ? source.noise()
                                            : source.noise().real() * quarter_turns(chip);
                for (int subframe = 0; subframe < subframes; ++subframe)
                    samples[subframe * subframe_samples + chip * samples_per_chip] =
                        source.noise() + (kind == 0 ? 0 : 10.0F * repeated);
            }
            window.read(samples, { 0, subframes });
            test.prepare(window);
            for (int id = 0; id < cell_ids; ++id)
                passed += test.evidence(midamble(id)) > -std::log(probability) ? 1 : 0;
        }
        CHECK(passed > 0 && passed < probability * trials * cell_ids);
    }
}

} // namespace gr::cellsync::testing
