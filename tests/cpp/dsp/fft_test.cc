// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"
#include "dsp/vector_fft.h"
#include "kernel_paths.h"

namespace gr::cellsync::testing {

namespace {

using fft_way = dsp::fft::direction;

buffer<sample> by_fftw(span<const sample> values, fft_way way)
{
    const on_path stock(dsp::kernel_path::volk);
    buffer<sample> out(values.size());
    dsp::fft(length(values), way).run(values.data(), out.data());
    return out;
}

} // namespace

TEST(dsp_vector_fft_matches_fftw_at_every_size_that_it_takes)
{
    int sizes = 0;
    for (int lanes = 8; lanes <= dsp::cpu_lanes(); lanes *= 2)
        for (int size = 16; size <= 20480; size += 16) {
            if (dsp::vector_fft::lanes_for(size, lanes) != lanes)
                continue;
            ++sizes;
            const dsp::vector_fft tuned(size, lanes);
            buffer<sample> work(tuned.work_size());
            const auto in = noise(size + 1, size); // not aligned
            buffer<sample> out(size + 1);
            for (const fft_way way : { fft_way::forward, fft_way::inverse }) {
                tuned.run(way == fft_way::inverse,
                          { &in[1], &in[1 + size / 2] },
                          { &out[1], &out[1 + size / 2] },
                          work.data());
                CHECK(largest_difference(by_fftw(span<const sample>(in).from(1), way),
                                         span<sample>(out).from(1)) <
                      3e-6 * std::sqrt(size));
            }
        }
    CHECK(dsp::cpu_lanes() < 8 || sizes > 50);
}

TEST_BOTH_PATHS(dsp_fft_centres_its_bins_on_request)
{
    for (const int size : { 48, 448, 960, 1024 }) {
        const auto values = noise(size, 1);
        auto expected = by_fftw(values, fft_way::forward);
        std::rotate(expected.begin(), expected.begin() + size / 2, expected.end());
        buffer<sample> bins(size + 1);
        dsp::fft(size, fft_way::forward).run_centred(values.data(), &bins[1]);
        CHECK(largest_difference(expected, span<sample>(bins).from(1)) < 1e-3);

        buffer<sample> again(size + 1);
        dsp::fft(size, fft_way::inverse).run_centred(&bins[1], &again[1]);
        for (int n = 0; n < size; ++n)
            CHECK(std::abs(again[n + 1] / float(size) - values[n]) < 1e-5);
    }
}

} // namespace gr::cellsync::testing
