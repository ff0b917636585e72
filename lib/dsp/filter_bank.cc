// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/filter_bank.h"

#include "dsp/kernels.h"
#include "dsp/lanes.h"
#include "dsp/maths.h"
#include "dsp/volk_rows.h"

#include <array>
#include <cstring>

namespace gr::cellsync::dsp {

namespace {

// 512 = 8 x 8 x 8, by decimation in time. Eight "eighths" of 64 points, each from every
// eighth bin, are joined by the last pass.
constexpr int radix = 8;
constexpr int eighth = filter_bank::bins / radix;
constexpr int eighth_stride = eighth + 1; // or all eight would share one set of the cache

/// Which bin the FFT reads in `place`: its three octal digits reversed.
constexpr int bin_at(int place)
{
    return place % radix * eighth + place / radix % radix * radix + place / eighth;
}

const std::array<sample, filter_bank::bins>& twiddles()
{
    static const auto table = [] {
        std::array<sample, filter_bank::bins> turns;
        for (int n = 0; n < filter_bank::bins; ++n)
            turns[n] = phasor(static_cast<double>(n) / filter_bank::bins);
        return turns;
    }();
    return table;
}

template <class Row>
struct complex_row {
    Row re;
    Row im;

    CELLSYNC_INLINE complex_row operator+(const complex_row& b) const
    {
        return { re + b.re, im + b.im };
    }
    CELLSYNC_INLINE complex_row operator-(const complex_row& b) const
    {
        return { re - b.re, im - b.im };
    }
    CELLSYNC_INLINE complex_row operator*(const sample& b) const
    {
        return { re * b.real() - im * b.imag(), re * b.imag() + im * b.real() };
    }
    CELLSYNC_INLINE complex_row times_j() const { return { -im, re }; }
};

/// The inverse DFT of eight points, in place.
template <class Point>
CELLSYNC_INLINE void butterfly(Point (&x)[radix])
{
    constexpr float root_half = 0.70710678F;
    const Point a0 = x[0] + x[4], a1 = x[0] - x[4], a2 = x[2] + x[6],
                a3 = (x[2] - x[6]).times_j();
    const Point b0 = x[1] + x[5], b1 = x[1] - x[5], b2 = x[3] + x[7],
                b3 = (x[3] - x[7]).times_j();
    const Point even[4]{ a0 + a2, a1 + a3, a0 - a2, a1 - a3 };
    const Point c1 = b1 + b3, c3 = b1 - b3;
    const Point odd[4]{ b0 + b2,
                        { (c1.re - c1.im) * root_half, (c1.re + c1.im) * root_half },
                        (b0 - b2).times_j(),
                        { (c3.re + c3.im) * -root_half, (c3.re - c3.im) * root_half } };
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
        x[k] = even[k] + odd[k];
        x[k + 4] = even[k] - odd[k];
    }
}

struct powers_kernel {
    template <class Row>
    CELLSYNC_INLINE static void run(const float* responses,
                                    const sample* spectrum,
                                    const sample* turns,
                                    const float* weights,
                                    float* work,
                                    float* out,
                                    float* totals)
    {
        using point = complex_row<Row>;
        const auto* response = reinterpret_cast<const point*>(responses);
        auto* const points = reinterpret_cast<point*>(work);
        point x[radix];

        for (int part = 0; part < radix; ++part) {
            point* const own = points + std::ptrdiff_t{ eighth_stride } * part;
            for (int group = 0; group < radix; ++group) {
#pragma GCC unroll 8
                for (int k = 0; k < radix; ++k)
                    x[k] = *response++ * spectrum[part + radix * group + eighth * k];
                butterfly(x);
#pragma GCC unroll 8
                for (int k = 0; k < radix; ++k)
                    own[radix * group + k] = x[k];
            }
            for (int n = 0; n < radix; ++n) {
#pragma GCC unroll 8
                for (int k = 0; k < radix; ++k)
                    x[k] = k == 0 ? own[n]
                                  : own[n + radix * k] *
                                        turns[std::ptrdiff_t{ radix } * n * k];
                butterfly(x);
#pragma GCC unroll 8
                for (int k = 0; k < radix; ++k)
                    own[n + radix * k] = x[k];
            }
        }

        Row total{};
        for (int n = 0; n < eighth; ++n) {
#pragma GCC unroll 8
            for (int k = 0; k < radix; ++k)
                x[k] = k == 0 ? points[n]
                              : points[n + eighth_stride * k] *
                                    turns[std::ptrdiff_t{ n } * k];
            butterfly(x);
            Row sum{};
#pragma GCC unroll 8
            for (int k = 0; k < filter_bank::rows / eighth; ++k) {
                const Row power =
                    (x[k].re * x[k].re + x[k].im * x[k].im) * weights[n + eighth * k];
                reinterpret_cast<Row*>(out)[n + eighth * k] = power;
                if (k < filter_bank::total_rows / eighth)
                    sum += power;
            }
            total += sum;
        }
        *reinterpret_cast<Row*>(totals) += total;
    }
};

struct best_sums_kernel {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const float* in, span<const int> offsets, int terms, int count, float* out)
    {
        using bits = decltype(Row{} > Row{}); // positive floats compare as their bits do
        constexpr int tile = filter_bank::row_multiple;
        for (int first = 0; first < count; first += tile) {
            const Row* const rows = reinterpret_cast<const Row*>(in) + first;
            bits best[tile]{};
            int line = 0;
            for (const int* offset = offsets.begin(); offset != offsets.end(); ++line) {
                Row total[tile]{};
                for (int term = 0; term < terms; ++term) {
                    const Row* const shifted = rows + *offset++;
#pragma GCC unroll 8
                    for (int n = 0; n < tile; ++n)
                        total[n] += shifted[n];
                }
#pragma GCC unroll 8
                for (int n = 0; n < tile; ++n) {
                    const bits marked =
                        (reinterpret_cast<bits>(total[n]) & -filter_bank::most_lines) |
                        line;
                    best[n] = marked > best[n] ? marked : best[n];
                }
            }
#pragma GCC unroll 8
            for (int n = 0; n < tile; ++n)
                reinterpret_cast<Row*>(out)[first + n] = reinterpret_cast<Row>(best[n]);
        }
    }
};

struct raise_kernel {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const float* in, const float* scales, span<float> best)
    {
        using quarter = lanes_of<4>;
        constexpr std::size_t quarters = sizeof(Row) / (4 * sizeof(float));
        const auto* values = reinterpret_cast<const quarter*>(in);
        const auto* const gains = reinterpret_cast<const quarter*>(scales);
        for (float& each : best) {
            quarter top = each + quarter{};
#pragma GCC unroll 4
            for (std::size_t part = 0; part < quarters; ++part) {
                const quarter scaled = *values++ * gains[part];
                top = scaled > top ? scaled : top;
            }
            each = std::max(std::max(top[0], top[1]), std::max(top[2], top[3]));
        }
    }
};

constexpr int volk_piece = 512;

void best_sums_on_volk(const float* in,
                       span<const int> offsets,
                       int terms,
                       span<float> best)
{
    alignas(64) std::array<float, volk_piece> room; // NOLINT: it is filled next
    const span<float> sums = span<float>(room).first(best.size());
    std::fill(best.begin(), best.end(), 0);
    for (int line = 0; !offsets.empty(); ++line, offsets = offsets.from(terms)) {
        rows::sum_shifted(in, offsets.first(terms), sums);
        for (float& sum : sums) {
            int bits = 0;
            std::memcpy(&bits, &sum, sizeof bits);
            bits = (bits & -filter_bank::most_lines) | line;
            std::memcpy(&sum, &bits, sizeof bits);
        }
        rows::raise(sums.data(), best);
    }
}

} // namespace

int filter_bank::widest_lanes() { return runs_on_volk() ? 1 : cpu_lanes(); }

filter_bank::filter_bank(int lanes)
    : d_lanes(lanes),
      d_response(lanes == 1 ? bins : 0),
      d_responses(std::size_t{ 2 } * bins * lanes),
      d_work(std::size_t{ 2 } * radix * eighth_stride * lanes)
{
}

void filter_bank::set_filter(int lane, const sample* response)
{
    if (d_lanes == 1) {
        d_response.assign(bins, 0);
        if (response != nullptr)
            std::copy_n(response, bins, d_response.begin());
        return;
    }
    for (int place = 0; place < bins; ++place) {
        const sample value = response != nullptr ? response[bin_at(place)] : 0;
        d_responses[2 * place * d_lanes + lane] = value.real();
        d_responses[(2 * place + 1) * d_lanes + lane] = value.imag();
    }
}

void filter_bank::powers_on_volk(const sample* spectrum,
                                 const float* weights,
                                 float* out,
                                 float* total)
{
    const span<float> kept(out, rows);
    multiply(d_response, spectrum, d_inverse.input().data());
    dsp::rows::powers(d_inverse.run().data(), kept);
    dsp::rows::multiply(out, weights, kept);
    *total += sum(kept.first(total_rows));
}

void filter_bank::powers(const sample* spectrum,
                         const float* weights,
                         float* out,
                         float* totals)
{
    if (d_lanes == 1)
        return powers_on_volk(spectrum, weights, out, totals);
    run_on_lanes<powers_kernel>(d_lanes,
                                d_responses.data(),
                                spectrum,
                                twiddles().data(),
                                weights,
                                d_work.data(),
                                out,
                                totals);
}

void filter_bank::best_sums(
    const float* in, span<const int> offsets, int terms, int count, float* out) const
{
    if (d_lanes == 1) {
        for (int first = 0; first < count; first += volk_piece)
            best_sums_on_volk(
                in + first,
                offsets,
                terms,
                span<float>(out + first, std::min(volk_piece, count - first)));
        return;
    }
    run_on_lanes<best_sums_kernel>(d_lanes, in, offsets, terms, count, out);
}

int filter_bank::line_of(float sum)
{
    int bits = 0;
    std::memcpy(&bits, &sum, sizeof bits);
    return bits % most_lines;
}

void filter_bank::raise_to_rows(const float* in,
                                const float* scales,
                                span<float> best) const
{
    if (d_lanes == 1) {
        for (std::size_t n = 0; n < best.size(); ++n)
            best[n] = std::max(best[n], in[n] * scales[0]);
        return;
    }
    run_on_lanes<raise_kernel>(d_lanes, in, scales, best);
}

} // namespace gr::cellsync::dsp
