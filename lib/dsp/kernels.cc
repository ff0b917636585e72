// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"

#include "dsp/maths.h"
#include "dsp/vectorised.h"

#include <volk/volk.h>

#include <array>
#include <numeric>

namespace gr::cellsync::dsp {

sample dot(span<const sample> a, const sample* b)
{
    sample total;
    volk_32fc_x2_dot_prod_32fc(&total, a.data(), b, a.size());
    return total;
}

sample dot(span<const sample> a, const float* b)
{
    // VOLK 2.5 loads the taps as aligned even in its kernel for those that are not.
    if (!volk_is_aligned(b))
        return std::inner_product(a.begin(), a.end(), b, sample{});
    sample total;
    volk_32fc_32f_dot_prod_32fc(&total, a.data(), b, a.size());
    return total;
}

sample correlate(span<const sample> a, const sample* b)
{
    sample total;
    volk_32fc_x2_conjugate_dot_prod_32fc(&total, a.data(), b, a.size());
    return total;
}

// VOLK's real dot product leaves up to 63 elements to a scalar loop.
CELLSYNC_VECTORISED float energy(span<const sample> a)
{
    const auto* parts = reinterpret_cast<const float*>(a.data());
    const std::size_t count = 2 * a.size();
    float total = 0;
    std::size_t done = 0;
    if (constexpr std::size_t width = 64;
        count >= 16 * width) { // one sum would wait for itself
        std::array<float, width> totals{};
        for (; done + width <= count; done += width)
            for (std::size_t n = 0; n < width; ++n)
                totals[n] += parts[done + n] * parts[done + n];
        for (const float part : totals)
            total += part;
    }
#pragma omp simd reduction(+ : total)
    for (std::size_t n = done; n < count; ++n)
        total += parts[n] * parts[n];
    return total;
}

float sum(span<const float> a)
{
    float total = 0;
    volk_32f_accumulator_s32f(&total, a.data(), a.size());
    return total;
}

CELLSYNC_VECTORISED sample sum(span<const sample> a)
{
    constexpr std::size_t width = 16;
    const auto* parts = reinterpret_cast<const float*>(a.data());
    std::array<float, 2 * width> totals{};
    const std::size_t whole = a.size() / width * width;
    for (std::size_t done = 0; done < 2 * whole; done += totals.size())
        for (std::size_t n = 0; n < totals.size(); ++n)
            totals[n] += parts[done + n];
    sample total = 0;
    for (std::size_t n = 0; whole > 0 && n < width; ++n)
        total += sample(totals[2 * n], totals[2 * n + 1]);
    for (const sample value : a.from(whole))
        total += value;
    return total;
}

CELLSYNC_VECTORISED void add_constant(span<sample> a, sample value)
{
    for (sample& each : a)
        each += value;
}

void multiply(span<const sample> a, const sample* b, sample* out)
{
    volk_32fc_x2_multiply_32fc(out, a.data(), b, a.size());
}

CELLSYNC_VECTORISED void
multiply_scaled(span<const sample> a, const sample* b, sample gain, sample* out)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        out[n] = a[n] * b[n] * gain;
}

CELLSYNC_VECTORISED void scale(span<const sample> a, sample gain, sample* out)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        out[n] = a[n] * gain;
}

CELLSYNC_VECTORISED void add_scaled(span<const sample> a, sample gain, sample* total)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        total[n] += a[n] * gain;
}

CELLSYNC_VECTORISED void add_product(span<const sample> a, const sample* b, sample* total)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        total[n] += a[n] * b[n];
}

CELLSYNC_VECTORISED void add_power(span<const sample> a, float* total)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        total[n] += power(a[n]);
}

// Each step doubles the part that is done, so the error grows only with the logarithm.
void phase_ramp(double first_turns, double turns_per_sample, span<sample> out)
{
    if (out.empty())
        return;
    out[0] = phasor(first_turns);
    for (std::size_t done = 1; done < out.size(); done *= 2)
        scale(out.first(std::min(done, out.size() - done)),
              phasor(turns_per_sample * static_cast<double>(done)),
              &out[done]);
}

// VOLK's rotator drifts in phase; here each piece starts from an exact one.
void rotate(span<const sample> a,
            double first_turns,
            double turns_per_sample,
            sample* out)
{
    constexpr std::size_t piece = 128;
    std::array<sample, piece> ramp;
    phase_ramp(0, turns_per_sample, span<sample>(ramp).first(std::min(piece, a.size())));
    for (std::size_t n = 0; n < a.size(); n += piece)
        multiply_scaled(a.part(n, std::min(piece, a.size() - n)),
                        ramp.data(),
                        phasor(first_turns + turns_per_sample * static_cast<double>(n)),
                        out + n);
}

} // namespace gr::cellsync::dsp
