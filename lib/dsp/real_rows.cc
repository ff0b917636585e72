// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/real_rows.h"

#include "dsp/vector_rows.h"
#include "dsp/vectorised.h"

namespace gr::cellsync::dsp {

namespace {

/// On real and imaginary parts alike, in tiles whose sums stay in registers.
struct real_tap_filter {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const sample* in, span<const float> taps, span<sample> out)
    {
        constexpr std::size_t rows = 8;
        constexpr std::size_t row_samples = sizeof(Row) / sizeof(sample);
        if (out.size() < rows * row_samples) {
            for (std::size_t n = 0; n < out.size(); ++n) {
                out[n] = 0;
                for (std::size_t tap = 0; tap < taps.size(); ++tap)
                    out[n] += taps[tap] * in[n + tap];
            }
            return;
        }
        for (std::size_t next = 0; next < out.size(); next += rows * row_samples) {
            const std::size_t first = std::min(next, out.size() - rows * row_samples);
            Row sums[rows] = {}; // NOLINT: std::array would lose the attributes
            for (std::size_t tap = 0; tap < taps.size(); ++tap) {
#pragma GCC unroll 8
                for (std::size_t row = 0; row < rows; ++row)
                    sums[row] += taps[tap] * load<Row>(reinterpret_cast<const float*>(
                                                 in + first + row * row_samples + tap));
            }
#pragma GCC unroll 8
            for (std::size_t row = 0; row < rows; ++row)
                store<Row>(sums[row],
                           reinterpret_cast<float*>(&out[first + row * row_samples]));
        }
    }
};

} // namespace

void filter(const sample* in, span<const float> taps, span<sample> out)
{
    run_on_lanes<real_tap_filter>(cpu_lanes(), in, taps, out);
}

CELLSYNC_VECTORISED float largest(span<const float> values)
{
    float most = 0;
#pragma omp simd reduction(max : most)
    for (std::size_t n = 0; n < values.size(); ++n)
        most = values[n] > most ? values[n] : most;
    return most;
}

} // namespace gr::cellsync::dsp
