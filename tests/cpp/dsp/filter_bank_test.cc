// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "dsp/kernels.h"
#include "dsp/lanes.h"
#include "testing.h"

// On VOLK and at every vector width that this CPU has, against FFTW and plain loops.
namespace gr::cellsync::testing {

namespace {

using bank = dsp::filter_bank;

buffer<float> powers_of(span<const sample> values)
{
    buffer<float> powers(values.size());
    dsp::add_power(values, powers.data());
    return powers;
}

} // namespace

TEST(dsp_filter_bank_matches_one_fft_for_each_filter)
{
    const auto spectrum = noise(bank::bins + 1, 1);
    const auto weights = powers_of(noise(bank::rows + 1, 2));
    dsp::fft inverse(bank::bins, dsp::fft::direction::inverse);
    for (int lanes = 1; lanes <= dsp::cpu_lanes(); lanes *= lanes == 1 ? 4 : 2) {
        bank filters(lanes);
        for (int lane = 0; lane < lanes; ++lane)
            filters.set_filter(lane, noise(bank::bins, 10 + lane).data());
        buffer<float> out(std::size_t{ bank::rows } * lanes);
        buffer<float> totals(lanes, 1000);
        filters.powers(&spectrum[1], &weights[1], out.data(), totals.data());

        for (int lane = 0; lane < lanes; ++lane) {
            dsp::multiply(
                noise(bank::bins, 10 + lane), &spectrum[1], inverse.input().data());
            const auto expected = powers_of(inverse.run());
            double total = 1000;
            for (int n = 0; n < bank::rows; ++n) {
                CHECK_NEAR(expected[n] * weights[n + 1], out[n * lanes + lane], 0.05);
                total += n < bank::total_rows ? expected[n] * weights[n + 1] : 0;
            }
            CHECK_NEAR(total, totals[lane], 1);
        }
    }
}

TEST(dsp_filter_bank_sums_along_the_best_line)
{
    const std::vector<int> offsets{ 0, 10, 1, 13, 3, 7 };
    constexpr int count = 3 * bank::row_multiple;
    for (int lanes = 1; lanes <= dsp::cpu_lanes(); lanes *= lanes == 1 ? 4 : 2) {
        const bank filters(lanes);
        const auto in = powers_of(noise(std::size_t{ count + 13 } * lanes, 3));
        const auto scales = powers_of(noise(lanes, 4));
        buffer<float> sums(std::size_t{ count } * lanes);
        buffer<float> tops(count - 1, 6);
        filters.best_sums(in.data(), offsets, 2, count, sums.data());
        filters.raise_to_rows(sums.data(), scales.data(), tops);

        for (int n = 0; n < length(tops); ++n) {
            float top = 6;
            for (int lane = 0; lane < lanes; ++lane) {
                const auto at = [&](int row) { return in[(n + row) * lanes + lane]; };
                const std::array lines{ at(0) + at(10), at(1) + at(13), at(3) + at(7) };
                const float sum = sums[n * lanes + lane];
                CHECK_EQUAL(dsp::index_of_max(lines), bank::line_of(sum));
                CHECK_NEAR(lines[dsp::index_of_max(lines)], sum, 1e-3);
                top = std::max(top, sum * scales[lane]);
            }
            CHECK_EQUAL(top, tops[n]);
        }
    }
}

} // namespace gr::cellsync::testing
