// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/whitener.h"

#include "standards/gsm/receiver/equations.h"

namespace gr::cellsync::gsm {

namespace {
// As if this much white noise were added, so that errors of the channel are not
// magnified.
constexpr float loading = 0.01F;
} // namespace

whitener::history whitener::before(const sample* latest)
{
    history values{};
    for (int back = 0; back < order; ++back) {
        values[back] = latest[-1 - back];
        values[order + back] = std::conj(values[back]);
    }
    return values;
}

whitener::whitener(const received_burst& rest, bit_run run)
{
    equations normal;
    normal.size = length(d_predictor);
    for (int bit = run.begin + order; bit < run.end; ++bit) {
        const history past = before(&rest[bit]);
        for (int row = 0; row < normal.size; ++row) {
            normal.right[row] += std::conj(past[row]) * rest[bit];
            for (int column = 0; column < normal.size; ++column)
                normal.matrix[row][column] += std::conj(past[row]) * past[column];
        }
    }
    const float added = loading * normal.matrix[0][0].real() + 1e-20F;
    for (int row = 0; row < normal.size; ++row)
        normal.matrix[row][row] += added;
    std::copy_n(normal.solve().begin(), normal.size, d_predictor.begin());

    float energy = added;
    for (int bit = run.begin + order; bit < run.end; ++bit) {
        const sample fresh = filter(&rest[bit]);
        energy += dsp::power(fresh);
        d_improper += fresh * fresh;
    }
    d_improper /= energy;
    d_variance = energy / static_cast<float>(run.size() - order - normal.size);
}

sample whitener::filter(const sample* latest) const
{
    const history past = before(latest);
    sample fresh = *latest;
    for (int index = 0; index < length(past); ++index)
        fresh -= d_predictor[index] * past[index];
    return fresh;
}

} // namespace gr::cellsync::gsm
