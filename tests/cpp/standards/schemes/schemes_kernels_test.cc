// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/maths.h"
#include "standards/schemes/kernels.h"
#include "testing.h"

// Each fast loop against its plain definition.
namespace gr::cellsync::testing {

using namespace schemes;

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
