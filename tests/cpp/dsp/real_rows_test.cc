// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/real_rows.h"
#include "testing.h"

namespace gr::cellsync::testing {

TEST(dsp_filter_with_real_taps_matches_a_plain_sum)
{
    const auto in = noise(200, 1);
    std::vector<float> taps;
    for (const sample value : noise(15, 2))
        taps.push_back(value.real());
    for (const std::size_t count : { 0, 5, 64, 99, 180 }) {
        buffer<sample> out(count);
        dsp::filter(&in[1], taps, out);
        for (int n = 0; n < length(out); ++n) {
            sample plain = 0;
            for (int tap = 0; tap < length(taps); ++tap)
                plain += taps[tap] * in[1 + n + tap];
            CHECK(std::abs(plain - out[n]) < 1e-4);
        }
    }
}

TEST(dsp_largest_looks_at_every_value)
{
    for (std::size_t place = 0; place < 37; ++place) {
        std::vector<float> values(37, 1);
        values[place] = 2;
        CHECK(dsp::largest(values) == 2);
    }
}

} // namespace gr::cellsync::testing
