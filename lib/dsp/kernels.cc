// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"

#include "dsp/maths.h"
#include "dsp/vector_rows.h"
#include "dsp/vectorised.h"

#include <volk/volk.h>

#include <array>
#include <numeric>

namespace gr::cellsync::dsp {

namespace {

/// For a few dozen samples, VOLK spends most of its time outside its loop.
template <bool Conjugated>
struct dot_kernel {
    template <class Row>
    CELLSYNC_INLINE static void run(span<const sample> a, const sample* b, sample* out)
    {
        constexpr std::size_t step = width<Row> / 2;
        Row straight[2]{}, crossed[2]{};
        const auto add = [&](int chain, const Row& left, std::size_t at)
            __attribute__((always_inline))
        {
            const Row right = load<Row>(reinterpret_cast<const float*>(b + at));
            straight[chain] += left * right;
            crossed[chain] += left * shuffled<1, 0, 3, 2, 5, 4, 7, 6>(right, right);
        };
        const auto* const parts = reinterpret_cast<const float*>(a.data());
        std::size_t done = 0;
        for (; done + 2 * step <= a.size(); done += 2 * step) {
            add(0, load<Row>(parts + 2 * done), done);
            add(1, load<Row>(parts + 2 * (done + step)), done + step);
        }
        if (done + step <= a.size()) {
            add(0, load<Row>(parts + 2 * done), done);
            done += step;
        }
        const auto same = folded<Row>(straight[0] + straight[1]);
        const auto mixed = folded<Row>(crossed[0] + crossed[1]);
        constexpr float sign = Conjugated ? -1 : 1;
        sample total{ same[0] + same[2] - sign * (same[1] + same[3]),
                      mixed[1] + mixed[3] + sign * (mixed[0] + mixed[2]) };
        for (std::size_t n = 0; n < step - 1 && done + n < a.size(); ++n)
            total += a[done + n] * (Conjugated ? std::conj(b[done + n]) : b[done + n]);
        *out = total;
    }
};

template <bool Conjugated>
sample any_dot(span<const sample> a, const sample* b)
{
    sample total;
#ifdef CELLSYNC_FOR_AVX2
    if (!runs_on_volk() && cpu_lanes() >= 8) {
        run_on_8_lanes<dot_kernel<Conjugated>>(a, b, &total);
        return total;
    }
#endif
    if (Conjugated)
        volk_32fc_x2_conjugate_dot_prod_32fc(&total, a.data(), b, a.size());
    else
        volk_32fc_x2_dot_prod_32fc(&total, a.data(), b, a.size());
    return total;
}

CELLSYNC_VECTORISED void
plain_multiply(span<const sample> a, const sample* b, sample* out)
{
    for (std::size_t n = 0; n < a.size(); ++n)
        out[n] = a[n] * b[n];
}

} // namespace

sample dot(span<const sample> a, const sample* b) { return any_dot<false>(a, b); }

sample dot(span<const sample> a, const float* b)
{
    // VOLK 2.5 loads the taps as aligned even in its kernel for those that are not.
    if (!volk_is_aligned(b))
        return std::inner_product(a.begin(), a.end(), b, sample{});
    sample total;
    volk_32fc_32f_dot_prod_32fc(&total, a.data(), b, a.size());
    return total;
}

sample correlate(span<const sample> a, const sample* b) { return any_dot<true>(a, b); }

// VOLK's real dot product leaves up to 63 elements to a scalar loop.
CELLSYNC_VECTORISED float energy(span<const sample> a)
{
    using row = lanes_of<8>;
    constexpr std::size_t step = width<row> / 2;
    constexpr std::size_t chains = 4; // one sum would wait for itself
    const auto* const parts = reinterpret_cast<const float*>(a.data());
    row totals[chains]{};
    std::size_t done = 0;
    for (; done + chains * step <= a.size(); done += chains * step)
#pragma GCC unroll 4
        for (std::size_t chain = 0; chain < chains; ++chain) {
            const row values = load<row>(parts + 2 * (done + chain * step));
            totals[chain] += values * values;
        }
    for (; done + step <= a.size(); done += step) {
        const row values = load<row>(parts + 2 * done);
        totals[0] += values * values;
    }
    const auto four = folded<row>((totals[0] + totals[1]) + (totals[2] + totals[3]));
    float total = (four[0] + four[2]) + (four[1] + four[3]);
    for (std::size_t n = 0; n < step - 1 && done + n < a.size(); ++n)
        total += power(a[done + n]);
    return total;
}

CELLSYNC_VECTORISED float sum(span<const float> a)
{
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (std::size_t n = 0; n < a.size(); ++n) // NOLINT(modernize-loop-convert)
        total += a[n];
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
    // VOLK's first call asks the CPU about itself so often that it takes 4 ms in a
    // virtual machine, which a short search can do without.
    if (runs_on_volk())
        volk_32fc_x2_multiply_32fc(out, a.data(), b, a.size());
    else
        plain_multiply(a, b, out);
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
CELLSYNC_VECTORISED void
phase_ramp(double first_turns, double turns_per_sample, span<sample> out)
{
    if (out.empty())
        return;
    out[0] = phasor(first_turns);
    std::complex<double> step =
        std::polar(1.0, 2 * pi * wrap_centred(turns_per_sample, 1));
    for (std::size_t done = 1; done < out.size(); done *= 2, step *= step) {
        const sample turn(step);
        const std::size_t count = std::min(done, out.size() - done);
#pragma omp simd
        for (std::size_t n = 0; n < count; ++n)
            out[done + n] = out[n] * turn;
    }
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
