// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/maths.h"
#include "standards/schemes/kernels.h"
#include "testing.h"

// Each fast loop against its plain definition.
namespace gr::cellsync::testing {

using namespace schemes;

TEST(schemes_filter_matches_a_plain_sum)
{
    const auto in = noise(100 + filter_taps, 1);
    std::vector<float> taps;
    for (const sample value : noise(filter_taps, 2))
        taps.push_back(value.real());
    buffer<sample> out(99);
    filter(&in[1], taps.data(), out);
    for (int n = 0; n < length(out); ++n) {
        sample plain = 0;
        for (int tap = 0; tap < filter_taps; ++tap)
            plain += taps[tap] * in[1 + n + tap];
        CHECK(std::abs(plain - out[n]) < 1e-5);
    }
}

TEST(schemes_products_match_plain_ones)
{
    constexpr int lag = 5;
    const auto in = noise(77, 3);
    buffer<sample> products(in.size(), 1);
    buffer<sample> steps(in.size(), 1);
    buffer<float> powers(in.size(), 2);
    add_lag_products(span<const sample>(in).first(in.size() - lag),
                     lag,
                     products.data(),
                     powers.data());
    add_steps(in, lag, 3, steps.data());
    for (int n = 0; n < length(in); ++n) {
        const sample plain = n + lag < length(in) ? in[n + lag] * std::conj(in[n]) : 0;
        CHECK(std::abs(1.0F + plain - products[n]) < 1e-5);
        CHECK(std::abs(1.0F + 3.0F * std::conj(plain) - steps[n]) < 1e-5);
        CHECK_NEAR(2 + std::norm(plain), powers[n], 1e-5);
    }
}

TEST(schemes_largest_sums_match_plain_ones)
{
    constexpr int width = 3 * row_multiple;
    buffer<float> rows;
    for (const sample value : noise(std::size_t{ 4 } * width, 4))
        rows.push_back(dsp::power(value));
    buffer<float> out(width);
    largest_sums(rows.data(), std::vector{ 0, 3, 2, 2, 1, 0 }, 2, out);
    for (int n = 0; n < width; ++n) {
        const auto at = [&](int row) { return rows[row * width + n]; };
        CHECK_NEAR(std::max({ at(0) + at(3), 2 * at(2), at(1) + at(0) }), out[n], 1e-5);
    }
}

} // namespace gr::cellsync::testing
