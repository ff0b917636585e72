// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/piece_energies.h"

#include "dsp/vector_rows.h"

namespace gr::cellsync::dsp {

namespace {

struct piece_kernel {
    template <class Row>
    CELLSYNC_INLINE static void run(const float* parts,
                                    std::ptrdiff_t floats,
                                    span<float> out,
                                    sample mean,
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
                for (std::ptrdiff_t n = 0; piece < count && n < floats; n += width<Row>) {
                    const Row rest =
                        load<Row>(parts + (first + piece) * floats + n) - means;
                    sum += rest;
                    energies[piece] += rest * rest;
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

} // namespace

sample piece_energies(const sample* a, std::size_t size, span<float> out, sample mean)
{
    sample total;
    run_on_lanes<piece_kernel>(cpu_lanes(),
                               reinterpret_cast<const float*>(a),
                               static_cast<std::ptrdiff_t>(2 * size),
                               out,
                               mean,
                               &total);
    return total;
}

} // namespace gr::cellsync::dsp
