// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/sample_matrix.h"

#include "dsp/vector_rows.h"

namespace gr::cellsync::dsp {

struct sample_matrix::kernel {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const sample_matrix* matrix, const sample* in, sample* out)
    {
        for (int first = 0; first < matrix->d_outputs; first += tile) {
            const std::size_t start = static_cast<std::size_t>(first) * matrix->d_inputs;
            const span<const sample> values(in, matrix->d_inputs);
            alignas(64) float re[tile]{}, im[tile]{};
            add_products<Row, false>(values, &matrix->d_re[start], re, im);
            if (!matrix->d_im.empty())
                add_products<Row, true>(values, &matrix->d_im[start], re, im);
            for (int n = 0, count = std::min(tile, matrix->d_outputs - first); n < count;
                 ++n)
                out[first + n] = { re[n], im[n] };
        }
    }

    template <class Row, bool AreImaginary>
    CELLSYNC_INLINE static void
    add_products(span<const sample> in, const float* weights, float* re, float* im)
    {
        constexpr int rows = tile / width<Row>;
        Row by_re[rows]{}, by_im[rows]{};
        for (const sample& value : in) {
#pragma GCC unroll 8
            for (int row = 0; row < rows; ++row, weights += width<Row>) {
                by_re[row] += load<Row>(weights) * value.real();
                by_im[row] += load<Row>(weights) * value.imag();
            }
        }
#pragma GCC unroll 8
        for (int row = 0; row < rows; ++row, re += width<Row>, im += width<Row>) {
            store(load<Row>(re) + (AreImaginary ? -by_im[row] : by_re[row]), re);
            store(load<Row>(im) + (AreImaginary ? by_re[row] : by_im[row]), im);
        }
    }
};

void sample_matrix::reshape(int inputs, int outputs)
{
    d_inputs = inputs;
    d_outputs = outputs;
    const std::size_t tiles = (outputs + tile - 1) / tile;
    d_re.assign(tiles * tile * inputs, 0);
    d_im.assign(d_re.size(), 0);
}

void sample_matrix::apply(const sample* in, sample* out) const
{
    run_on_lanes<kernel>(cpu_lanes(), this, in, out);
}

} // namespace gr::cellsync::dsp
