// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Many dot products of one short input. Each output has a lane, so that none needs a sum
/// across a vector. Real weights take half the work.
class sample_matrix
{
public:
    /// weight(input, output) gives each weight.
    template <class Weight>
    void assign(int inputs, int outputs, const Weight& weight)
    {
        reshape(inputs, outputs);
        for (int output = 0; output < outputs; ++output)
            for (int input = 0; input < inputs; ++input) {
                const sample value = weight(input, output);
                const std::size_t at =
                    (output / tile * inputs + input) * tile + output % tile;
                d_re[at] = value.real();
                d_im[at] = value.imag();
            }
        if (std::all_of(d_im.begin(), d_im.end(), [](float part) { return part == 0; }))
            d_im = buffer<float>();
    }

    /// out[k] becomes the sum of in[n] times weight(n, k).
    void apply(const sample* in, sample* out) const;

private:
    static constexpr int tile = 32; ///< outputs that are summed side by side
    struct kernel;

    void reshape(int inputs, int outputs);

    int d_inputs = 0;
    int d_outputs = 0;
    buffer<float> d_re; ///< by tile, input and output
    buffer<float> d_im; ///< likewise, or empty
};

} // namespace gr::cellsync::dsp
