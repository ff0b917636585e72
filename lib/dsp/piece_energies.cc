// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/piece_energies.h"

#include "dsp/vector_rows.h"

namespace gr::cellsync::dsp {

namespace {

template <bool Subtracts>
struct piece_kernel {
    static constexpr std::size_t fetched_ahead = 512;

    template <class Row>
    CELLSYNC_INLINE static void run(const sample* a,
                                    std::ptrdiff_t size,
                                    span<float> out,
                                    sample mean,
                                    sample* rest,
                                    sample* total)
    {
        constexpr std::ptrdiff_t together = 4;
        Row means{};
        for (int lane = 0; lane < width<Row>; ++lane)
            means[lane] = lane % 2 == 0 ? mean.real() : mean.imag();
        Row sums{};
        for (std::ptrdiff_t first = 0; first < length(out); first += together) {
            const std::ptrdiff_t count = std::min(together, length(out) - first);
            Row energies[together]{};
#pragma GCC unroll 4
            for (std::ptrdiff_t piece = 0; piece < together; ++piece) {
                Row sum{};
                for (std::ptrdiff_t n = 0; piece < count && n < size;
                     n += width<Row> / 2) {
                    const std::ptrdiff_t at = (first + piece) * size + n;
                    Row values = load<Row>(reinterpret_cast<const float*>(a + at));
                    if constexpr (Subtracts) {
                        values -= means;
                        sum += values;
                        prefetch(rest + at, fetched_ahead, 1);
                        store(values, reinterpret_cast<float*>(rest + at));
                    }
                    energies[piece] += values * values;
                }
                sums += sum;
            }
            const auto four =
                totals_of(energies[0], energies[1], energies[2], energies[3]);
            if (count == together)
                store(four, &out[first]);
            else
                for (std::ptrdiff_t piece = 0; piece < count; ++piece)
                    out[first + piece] = four[piece];
        }
        const auto four = folded(sums);
        *total = { four[0] + four[2], four[1] + four[3] };
    }
};

template <bool Subtracts>
sample
run_pieces(const sample* a, std::size_t size, span<float> out, sample mean, sample* rest)
{
    sample total;
    run_on_lanes<piece_kernel<Subtracts>>(
        cpu_lanes(), a, static_cast<std::ptrdiff_t>(size), out, mean, rest, &total);
    return total;
}

} // namespace

void piece_energies(const sample* a, std::size_t size, span<float> out)
{
    run_pieces<false>(a, size, out, 0, nullptr);
}

sample piece_energies(
    const sample* a, std::size_t size, span<float> out, sample mean, sample* rest)
{
    return run_pieces<true>(a, size, out, mean, rest);
}

} // namespace gr::cellsync::dsp
