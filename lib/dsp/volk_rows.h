// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <volk/volk.h>

/// VOLK's kernels on rows of floats, each as long as `out`, which may be an input too.
namespace gr::cellsync::dsp::rows {

inline void add(const float* a, const float* b, span<float> out)
{
    volk_32f_x2_add_32f(out.data(), a, b, out.size());
}

inline void subtract(const float* a, const float* b, span<float> out)
{
    volk_32f_x2_subtract_32f(out.data(), a, b, out.size());
}

inline void multiply(const float* a, const float* b, span<float> out)
{
    volk_32f_x2_multiply_32f(out.data(), a, b, out.size());
}

inline void scale(const float* a, float gain, span<float> out)
{
    volk_32f_s32f_multiply_32f(out.data(), a, gain, out.size());
}

/// out += a * gain, by way of `spare`.
inline void add_scaled(const float* a, float gain, float* spare, span<float> out)
{
    scale(a, gain, { spare, out.size() });
    add(out.data(), spare, out);
}

/// out = max(out, a).
inline void raise(const float* a, span<float> out)
{
    volk_32f_x2_max_32f(out.data(), out.data(), a, out.size());
}

inline void powers(const sample* a, span<float> out)
{
    volk_32fc_magnitude_squared_32f(out.data(), a, out.size());
}

/// `out` has as many samples as `re` has values.
inline void interleave(span<const float> re, const float* im, sample* out)
{
    volk_32f_x2_interleave_32fc(out, re.data(), im, re.size());
}

inline float dot(span<const float> a, const float* b)
{
    float total = 0;
    volk_32f_x2_dot_prod_32f(&total, a.data(), b, a.size());
    return total;
}

/// out[n] = the sum of values[n + offset], over `offsets`.
inline void sum_shifted(const float* values, span<const int> offsets, span<float> out)
{
    std::fill(out.begin(), out.end(), 0);
    for (const int offset : offsets)
        add(out.data(), values + offset, out);
}

} // namespace gr::cellsync::dsp::rows
