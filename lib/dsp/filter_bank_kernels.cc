// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/filter_bank_kernels.h"

#include "dsp/lanes.h"
#include "dsp/maths.h"

#ifdef CELLSYNC_FOR_AVX2

#include <immintrin.h>

// No compiler finds the rounding multiplication in plain code.
// NOLINTBEGIN(portability-simd-intrinsics)
namespace gr::cellsync::dsp::bank_kernels {

namespace {

using factor = filter_bank::factor;
constexpr int lanes = filter_bank::lanes;

// 512 = 8 x 8 x 8, by decimation in time. Eight "eighths" of 64 points, each from every
// eighth bin, are joined by the last pass.
constexpr std::ptrdiff_t radix = 8;
constexpr std::ptrdiff_t eighth = filter_bank::bins / radix;
constexpr std::ptrdiff_t eighth_stride =
    eighth + 1; // or all would share a set of the cache

/// Row n has the factors of the last pass's butterfly n; row 8 n serves the middle pass.
using twiddle_table = std::array<std::array<factor, radix>, eighth>;

const twiddle_table& twiddles()
{
    static const auto table = [] {
        twiddle_table turns;
        for (int n = 0; n < eighth; ++n)
            for (int k = 0; k < radix; ++k)
                turns[n][k] =
                    factor(phasor(static_cast<double>(n * k) / filter_bank::bins));
        return turns;
    }();
    return table;
}

/// One complex value in each lane, for AVX2.
struct [[gnu::may_alias]] split_point {
    __m256i re;
    __m256i im;

    [[CELLSYNC_FOR_AVX2]] split_point operator+(const split_point& b) const
    {
        return { _mm256_add_epi16(re, b.re), _mm256_add_epi16(im, b.im) };
    }
    [[CELLSYNC_FOR_AVX2]] split_point operator-(const split_point& b) const
    {
        return { _mm256_sub_epi16(re, b.re), _mm256_sub_epi16(im, b.im) };
    }
    [[CELLSYNC_FOR_AVX2]] split_point plus_j(const split_point& b) const
    {
        return { _mm256_sub_epi16(re, b.im), _mm256_add_epi16(im, b.re) };
    }
    [[CELLSYNC_FOR_AVX2]] split_point minus_j(const split_point& b) const
    {
        return { _mm256_add_epi16(re, b.im), _mm256_sub_epi16(im, b.re) };
    }
    [[CELLSYNC_FOR_AVX2]] split_point times(std::int32_t twice) const
    {
        const __m256i real = _mm256_set1_epi32(twice);
        return { _mm256_mulhrs_epi16(re, real), _mm256_mulhrs_epi16(im, real) };
    }
    [[CELLSYNC_FOR_AVX2]] split_point operator*(const factor& b) const
    {
        return times(b.re).plus_j(times(b.im));
    }
    [[CELLSYNC_FOR_AVX2]] void set(const split_point& b)
    {
        re = b.re;
        im = b.im;
    }

    using total = __m256;

    [[CELLSYNC_FOR_AVX2]] void store_powers(const float* weights,
                                            const powers_job& job,
                                            total& sum,
                                            filter_bank::row& out) const
    {
        const __m256 low = weighted(_mm256_unpacklo_epi16(re, im), weights, job.gains);
        const __m256 high =
            weighted(_mm256_unpackhi_epi16(re, im), weights + 8, job.gains + 8);
        sum += low + high;
        const __m256 ceiling = _mm256_set1_ps(job.ceiling);
        reinterpret_cast<__m256i&>(out) =
            _mm256_packus_epi32(_mm256_cvtps_epi32(_mm256_min_ps(low, ceiling)),
                                _mm256_cvtps_epi32(_mm256_min_ps(high, ceiling)));
    }

    [[CELLSYNC_FOR_AVX2]] static __m256
    weighted(__m256i pairs, const float* weights, const float* gains)
    {
        return _mm256_cvtepi32_ps(_mm256_madd_epi16(pairs, pairs)) *
               (_mm256_load_ps(weights) * _mm256_loadu_ps(gains));
    }
};

/// The same for AVX-512. The parts stand in pairs, in the order of the weights.
struct [[gnu::may_alias]] paired_point {
    __m512i pairs;

    [[CELLSYNC_FOR_AVX512]] paired_point operator+(const paired_point& b) const
    {
        return { _mm512_add_epi16(pairs, b.pairs) };
    }
    [[CELLSYNC_FOR_AVX512]] paired_point operator-(const paired_point& b) const
    {
        return { _mm512_sub_epi16(pairs, b.pairs) };
    }
    [[CELLSYNC_FOR_AVX512]] paired_point swapped() const
    {
        return { _mm512_maskz_rol_epi32(0xFFFF, pairs, 16) };
    }
    [[CELLSYNC_FOR_AVX512]] paired_point times_j() const
    {
        const __m512i parts = swapped().pairs;
        return { _mm512_mask_sub_epi16(parts, 0x55555555, __m512i{}, parts) };
    }
    [[CELLSYNC_FOR_AVX512]] paired_point plus_j(const paired_point& b) const
    {
        return *this + b.times_j();
    }
    [[CELLSYNC_FOR_AVX512]] paired_point minus_j(const paired_point& b) const
    {
        return *this - b.times_j();
    }
    [[CELLSYNC_FOR_AVX512]] paired_point times(std::int32_t two_factors) const
    {
        return { _mm512_mulhrs_epi16(pairs, _mm512_set1_epi32(two_factors)) };
    }
    [[CELLSYNC_FOR_AVX512]] paired_point operator*(const factor& b) const
    {
        return times(b.re) + swapped().times(b.crossed_im);
    }
    [[CELLSYNC_FOR_AVX512]] void set(const paired_point& b) { pairs = b.pairs; }

    using total = __m512;

    [[CELLSYNC_FOR_AVX512]] void store_powers(const float* weights,
                                              const powers_job& job,
                                              total& sum,
                                              filter_bank::row& out) const
    {
        // The masks are for GCC 12, which takes the plain forms to read undefined values.
        const __m512 powers =
            _mm512_maskz_cvtepi32_ps(0xFFFF, _mm512_madd_epi16(pairs, pairs)) *
            (_mm512_load_ps(weights) * _mm512_loadu_ps(job.gains));
        sum += powers;
        const __m512i whole = _mm512_maskz_cvtps_epi32(
            0xFFFF, _mm512_maskz_min_ps(0xFFFF, powers, _mm512_set1_ps(job.ceiling)));
        reinterpret_cast<__m256i&>(out) =
            _mm256_permute4x64_epi64(_mm512_maskz_cvtepi32_epi16(0xFFFF, whole), 0xD8);
    }
};

// What follows is always inlined, and so built for the instruction set of its caller.

/// The inverse DFT of in(0) to in(7), given to out(k, value).
template <class In, class Out>
CELLSYNC_INLINE void butterfly(const In& in, const Out& out)
{
    const auto x0 = in(0), x4 = in(4), a0 = x0 + x4, a1 = x0 - x4;
    const auto x2 = in(2), x6 = in(6), a2 = x2 + x6, a3 = x2 - x6;
    const auto x1 = in(1), x5 = in(5), b0 = x1 + x5, b1 = x1 - x5;
    const auto x3 = in(3), x7 = in(7), b2 = x3 + x7, b3 = x3 - x7;

    const auto even0 = a0 + a2, even2 = a0 - a2, odd0 = b0 + b2, odd2 = b0 - b2;
    out(0, even0 + odd0);
    out(4, even0 - odd0);
    out(2, even2.plus_j(odd2));
    out(6, even2.minus_j(odd2));

    constexpr std::int32_t root_half = 23170 * 0x10001;
    const auto across = (b1 - b3).times(root_half), along = (b1 + b3).times(root_half);
    const auto sum = a1 + across, difference = a1 - across;
    const auto upper = a3 + along, lower = a3 - along;
    out(1, sum.plus_j(upper));
    out(7, sum.minus_j(upper));
    out(5, difference.plus_j(lower));
    out(3, difference.minus_j(lower));
}

/// The inputs of the first pass.
template <class Point>
struct filtered_bins {
    const Point* bins;
    const factor* response;
    CELLSYNC_INLINE Point operator()(int k) const
    {
        return bins[eighth * k] * response[eighth * k];
    }
};

/// The inputs of a later pass.
template <class Point, std::ptrdiff_t Stride>
struct turned_points {
    const Point* points;
    const factor* turns;
    CELLSYNC_INLINE Point operator()(int k) const
    {
        if (k != 0)
            return points[Stride * k] * turns[k];
        Point first;
        first.set(points[0]);
        return first;
    }
};

template <class Point, std::ptrdiff_t Stride>
struct stored_points {
    Point* points;
    CELLSYNC_INLINE void operator()(int k, const Point& value) const
    {
        points[Stride * k].set(value);
    }
};

/// The first `Count` outputs of the last pass.
template <class Point, int Count>
struct stored_powers {
    const powers_job& job;
    const float* weights;
    std::ptrdiff_t weights_apart;
    filter_bank::row* out;
    typename Point::total& total;

    CELLSYNC_INLINE void operator()(int k, const Point& value) const
    {
        if (k < Count)
            value.store_powers(weights + weights_apart * k, job, total, out[eighth * k]);
    }
};

/// Does the last pass's butterflies from `n` on. Each gives as many rows as are wanted of
/// it, which is at most `Count`.
template <int Count, class Point>
CELLSYNC_INLINE void last_pass(const powers_job& job,
                               const Point* points,
                               std::ptrdiff_t n,
                               filter_bank::row* out,
                               typename Point::total& totals)
{
    const twiddle_table& turns = twiddles();
    for (; n < std::min(eighth, job.rows - eighth * (Count - 1)); ++n) {
        typename Point::total sums{};
        butterfly(
            turned_points<Point, eighth_stride>{ points + n, turns[n].data() },
            stored_powers<Point, Count>{ job,
                                         job.weights + (n >> job.weight_shift) * lanes,
                                         (eighth >> job.weight_shift) * lanes,
                                         out + n,
                                         sums });
        totals += sums;
    }
    if constexpr (Count > 1)
        if (n < eighth)
            last_pass<Count - 1>(job, points, n, out, totals);
}

/// `job` is a copy, which no store can then be taken to change.
template <class Point>
CELLSYNC_INLINE float powers_in(const powers_job job, filter_bank::row* out)
{
    const twiddle_table& turns = twiddles();
    const auto* const bins = reinterpret_cast<const Point*>(job.spectra);
    const auto* next = reinterpret_cast<const Point*>(job.next_spectra);
    Point points[radix * eighth_stride];

    for (int part = 0; part < radix; ++part) {
        Point* const own = points + eighth_stride * part;
        for (int n = 0; n < radix; ++n)
            butterfly(filtered_bins<Point>{ bins + part + radix * n,
                                            job.response + part + radix * n },
                      stored_points<Point, 1>{ own + radix * n });
        for (int n = 0; n < radix; ++n) {
            butterfly(turned_points<Point, radix>{ own + n, turns[radix * n].data() },
                      stored_points<Point, radix>{ own + n });
            for (int k = 0; k < radix; ++k)
                __builtin_prefetch(next++, 0, 2);
        }
    }

    typename Point::total totals{};
    last_pass<filter_bank::most_rows / eighth>(job, points, 0, out, totals);
    float total = 0;
    for (std::size_t lane = 0; lane < sizeof totals / sizeof total; ++lane)
        total += totals[lane];
    return total;
}

[[CELLSYNC_FOR_AVX2, gnu::flatten]] float split_powers(const powers_job& job,
                                                       filter_bank::row* out)
{
    return powers_in<split_point>(job, out);
}

[[CELLSYNC_FOR_AVX512, gnu::flatten]] float paired_powers(const powers_job& job,
                                                          filter_bank::row* out)
{
    return powers_in<paired_point>(job, out);
}

/// Turns eight vectors about, in each of their halves alone.
[[CELLSYNC_FOR_AVX2]] CELLSYNC_INLINE void transpose_halves(__m256i* rows)
{
#pragma GCC unroll 3
    for (int pass = 0; pass < 3; ++pass) {
        __m256i mixed[8];
#pragma GCC unroll 4
        for (std::ptrdiff_t n = 0; n < 4; ++n) {
            mixed[2 * n] = _mm256_unpacklo_epi16(rows[n], rows[n + 4]);
            mixed[2 * n + 1] = _mm256_unpackhi_epi16(rows[n], rows[n + 4]);
        }
#pragma GCC unroll 8
        for (int n = 0; n < 8; ++n)
            rows[n] = mixed[n];
    }
}

/// Four bins of one spectrum, as 32-bit integers.
[[CELLSYNC_FOR_AVX2]] CELLSYNC_INLINE __m256i rounded(const sample* four, float gain)
{
    return _mm256_cvtps_epi32(_mm256_loadu_ps(reinterpret_cast<const float*>(four)) *
                              gain);
}

} // namespace

[[CELLSYNC_FOR_AVX2]] void round_spectra(const filter_bank::spectra& in,
                                         int width,
                                         const float* gains,
                                         bool is_wide,
                                         std::int16_t* out)
{
    const sample* const lowest = in.first;
    const std::ptrdiff_t stride = in.stride;
    auto* vectors = reinterpret_cast<__m256i*>(out);
    for (std::ptrdiff_t bin = 0; bin < width; bin += 4, vectors += 8) {
        __m256i parts[8];
#pragma GCC unroll 8
        for (std::ptrdiff_t lane = 0; lane < 8; ++lane)
            parts[lane] = _mm256_permute4x64_epi64(
                _mm256_packs_epi32(
                    rounded(&lowest[lane * stride + bin], gains[lane]),
                    rounded(&lowest[(lane + 8) * stride + bin], gains[lane + 8])),
                0xD8);
        transpose_halves(parts);
#pragma GCC unroll 4
        for (int n = 0; n < 8; n += 2) {
            const __m256i re = parts[n], im = parts[n + 1];
            vectors[n] = is_wide ? _mm256_unpacklo_epi16(re, im) : re;
            vectors[n + 1] = is_wide ? _mm256_unpackhi_epi16(re, im) : im;
        }
    }
}

float powers(const powers_job& job, bool is_wide, filter_bank::row* out)
{
    return is_wide ? paired_powers(job, out) : split_powers(job, out);
}

[[CELLSYNC_FOR_AVX2]] void unzip(span<const filter_bank::row> in, std::uint16_t* out)
{
    for (std::size_t first = 0; first < in.size(); first += 8) {
        __m256i rows[8];
#pragma GCC unroll 8
        for (int n = 0; n < 8; ++n)
            rows[n] = *reinterpret_cast<const __m256i*>(&in[first + n]);
        transpose_halves(rows);
#pragma GCC unroll 8
        for (int lane = 0; lane < 8; ++lane)
            _mm256_storeu2_m128i(
                reinterpret_cast<__m128i*>(out + (lane + 8) * in.size() + first),
                reinterpret_cast<__m128i*>(out + lane * in.size() + first),
                rows[lane]);
    }
}

} // namespace gr::cellsync::dsp::bank_kernels
// NOLINTEND(portability-simd-intrinsics)

#endif
