// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/half_band.h"

#include "dsp/vector_rows.h"

#include <array>

namespace gr::cellsync::dsp::half_band {

namespace {

// The taps 1, 3, 5... samples from the middle, which is 1/2; the others are 0. They are
// minimax designs for the figures in the header.
struct sharp_filter {
    static constexpr std::array taps{ 0.316603942F,  -0.101064027F, 0.055523809F,
                                      -0.034618178F, 0.022303926F,  -0.014253707F,
                                      0.008797469F,  -0.005114524F, 0.002714456F,
                                      -0.001254832F, 0.000464933F,  -0.000114286F };
};
struct rough_filter {
    static constexpr std::array taps{
        0.302571945F, -0.066432308F, 0.016036375F, -0.002181434F
    };
};

/// Samples `First`, `First` + 2 and so on, of the two rows at `from`.
template <int First, class Row, int... Lane>
CELLSYNC_INLINE Row every_second(const float* from,
                                 std::integer_sequence<int, Lane...> /*lanes*/)
{
    return shuffled<(Lane / 2 * 4 + 2 * First + Lane % 2)...>(
        load<Row>(from), load<Row>(from + width<Row>));
}

template <class Filter>
struct halving_kernel {
    static constexpr int pairs = Filter::taps.size();
    static constexpr int run_length = 4 * tile;
    static constexpr int rows = 8; ///< of outputs that stay in registers

    template <class Row>
    CELLSYNC_INLINE static void run(const sample* in, span<sample> out, powers* measured)
    {
        constexpr int step = width<Row> / 2;
        constexpr auto lanes = std::make_integer_sequence<int, width<Row>>();
        alignas(64) std::array<float, 2 * (run_length + 2 * pairs)> odd;
        const float share = 1 / static_cast<float>(out.size());
        Row in_energy{}, out_energy{};
        for (; !out.empty(); in += 2 * run_length) {
            const int count = std::min(run_length, length(out));
            const auto* const from = reinterpret_cast<const float*>(in);
            auto* const to = reinterpret_cast<float*>(out.data());
            for (int n = 0; n < count + 2 * pairs; n += step)
                store(every_second<1, Row>(from + 4 * (n - pairs), lanes), &odd[2 * n]);

            for (int n = 0; n < count; n += rows * step) {
                Row sums[rows];
#pragma GCC unroll 8
                for (int row = 0; row < rows; ++row) {
                    const float* const own = from + 4 * (n + row * step);
                    sums[row] = every_second<0, Row>(own, lanes);
                    in_energy += sums[row] * sums[row];
                    sums[row] *= 0.5F;
                }
                prefetch(in + 2 * n, 4 * run_length, 2 * rows * step);
                prefetch(&out[n], run_length, rows * step);
                add_odd_taps(&odd[2 * n], sums);
#pragma GCC unroll 8
                for (int row = 0; row < rows; ++row) {
                    store(sums[row], to + 2 * (n + row * step));
                    out_energy += sums[row] * sums[row];
                }
            }
            out = out.from(count);
        }
        const sample both = totals_of(in_energy, out_energy) * share;
        *measured = { both.real(), both.imag() };
    }

    /// Taps that lie a row apart share their loads, most of which straddle two lines.
    template <class Row>
    CELLSYNC_INLINE static void add_odd_taps(const float* odd, Row* sums)
    {
        constexpr int step = width<Row> / 2;
        constexpr int taps_per_phase = 2 * pairs / step;
#pragma GCC unroll 8
        for (int phase = 0; phase < step; ++phase)
#pragma GCC unroll 20
            for (int place = 0; place < rows + taps_per_phase - 1; ++place) {
                const Row values = load_once<Row>(odd + 2 * (phase + place * step));
#pragma GCC unroll 8
                for (int row = 0; row < rows; ++row)
                    if (const int tap = phase + (place - row) * step;
                        tap >= 0 && tap < 2 * pairs)
                        sums[row] +=
                            values *
                            Filter::taps[tap < pairs ? pairs - 1 - tap : tap - pairs];
            }
    }
};

template <class Filter>
powers halve_with(const sample* in, span<sample> out)
{
    powers measured;
    run_on_lanes<halving_kernel<Filter>>(cpu_lanes(), in, out, &measured);
    return measured;
}

} // namespace

powers halve(const sample* in, span<sample> out)
{
    return halve_with<sharp_filter>(in, out);
}

powers halve_roughly(const sample* in, span<sample> out)
{
    return halve_with<rough_filter>(in, out);
}

} // namespace gr::cellsync::dsp::half_band
