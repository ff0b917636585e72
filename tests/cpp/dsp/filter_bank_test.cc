// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "kernel_paths.h"

// On VOLK and at every vector width that this CPU has, against plain loops.
namespace gr::cellsync::testing {

namespace {

using bank = dsp::filter_bank;

constexpr int bank_width = bank::bins + 24;
constexpr int bank_stride = bank_width + 3;
constexpr int bank_rows = 400;
constexpr int bank_first_bin = 7;

/// One group of blocks, with one weight for each block and pair of rows.
struct bank_case {
    buffer<sample> spectra = noise(std::size_t{ bank_stride } * bank::lanes, 1);
    buffer<sample> response = noise(bank::bins, 2);
    std::array<std::array<float, bank_rows / 2>, bank::lanes> weights{};
    bank::lane_gains gains{};
    int ceiling = 65535;

    span<sample> spectrum(int lane)
    {
        return span<sample>(spectra).part(std::size_t{ bank_stride } * lane, bank_width);
    }

    /// Each output's amplitude must be right within `tolerance`.
    void check(double tolerance)
    {
        std::array<const float*, bank::lanes> starts{};
        for (int lane = 0; lane < bank::lanes; ++lane)
            starts[lane] = weights[lane].data();
        const bank::filter matched(response);
        dsp::fft inverse(bank::bins, dsp::fft::direction::inverse);
        for (const int vector_lanes : { 1, 8, 16 }) {
            if (vector_lanes > dsp::cpu_lanes())
                continue;
            bank filters;
            filters.reshape({ 2, bank_width, bank_rows, 2 }, vector_lanes);
            filters.load(1, { spectra.data(), bank_stride }, starts);
            buffer<bank::row> out(bank_rows);
            const float total = filters.powers(
                1, bank_first_bin, matched, gains, ceiling, out.data(), memory());

            double expected_total = 0;
            for (int lane = 0; lane < bank::lanes; ++lane) {
                dsp::multiply(
                    response, &spectrum(lane)[bank_first_bin], inverse.input().data());
                const auto exact = inverse.run();
                const double gain = gains[lane] / dsp::energy(response);
                for (int n = 0; n < bank_rows; ++n) {
                    const double power =
                        dsp::power(exact[n]) * weights[lane][n / 2] * gain;
                    expected_total += power;
                    CHECK_NEAR(std::sqrt(std::min<double>(power, ceiling)),
                               std::sqrt(out[n].lane[lane]),
                               tolerance);
                }
            }
            CHECK_NEAR(1, total / expected_total, 0.005);
        }
    }
};

} // namespace

TEST(dsp_filter_bank_matches_one_fft_for_each_block_at_any_level)
{
    bank_case tried;
    for (int lane = 0; lane < bank::lanes; ++lane) {
        const float level = lane == 5 ? 0 : std::pow(3.0F, float(lane - 8));
        dsp::scale(tried.spectrum(lane), level, tried.spectrum(lane).data());
        for (int n = 0; n < bank_rows / 2; ++n)
            tried.weights[lane][n] =
                level > 0 ? float(1 + (n + lane) % 5) / 5 / (level * level) : 1;
        tried.gains[lane] = float(1000 + 100 * lane);
    }
    tried.ceiling = 6000;
    tried.check(2); // of about 35
}

TEST(dsp_filter_bank_does_not_overflow_on_a_perfect_match)
{
    bank_case tried;
    for (int lane = 0; lane < bank::lanes; ++lane) {
        const auto bins = tried.spectrum(lane);
        std::fill(bins.begin(), bins.end(), 0);
        for (int bin = 0; bin < bank::bins; ++bin)
            bins[bank_first_bin + bin] =
                std::conj(tried.response[bin]) *
                dsp::phasor(lane / 16.0 - 23.0 * lane * bin / bank::bins);
        tried.weights[lane].fill(1);
        tried.gains[lane] = 100;
    }
    tried.check(1); // of about 225
}

TEST_BOTH_PATHS(dsp_filter_bank_sums_along_the_best_line)
{
    const std::vector<int> offsets{ 0, 10, 1, 13, 3, 7 };
    constexpr int count = 32;
    dsp::random source(3);
    buffer<bank::row> in(count + 13);
    for (bank::row& each : in)
        for (std::uint16_t& power : each.lane)
            power = static_cast<std::uint16_t>(32767 * source.uniform());
    buffer<bank::row> sums(count);
    bank::best_sums(in.data(), offsets, 2, sums);
    std::vector<std::uint16_t> by_lane(std::size_t{ count } * bank::lanes);
    bank::unzip(sums, by_lane.data());

    for (int lane = 0; lane < bank::lanes; ++lane)
        for (int n = 0; n < count; ++n) {
            const auto at = [&](int row) { return in[n + row].lane[lane]; };
            CHECK_EQUAL(std::max({ at(0) + at(10), at(1) + at(13), at(3) + at(7) }),
                        int{ by_lane[lane * count + n] });
        }
}

} // namespace gr::cellsync::testing
