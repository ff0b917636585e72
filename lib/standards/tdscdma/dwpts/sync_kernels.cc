// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/dwpts/sync_kernels.h"

#include "dsp/lanes.h"
#include "dsp/volk_rows.h"
#include "standards/tdscdma/code_tables.h"

#include <algorithm>

namespace gr::cellsync::tdscdma {

namespace {

// The codes are real once their rotation is undone, and the backward rotation only
// negates the odd chips. So even and odd chips are summed apart, and give both patterns.
// Each half is eight runs of four chips, and the 16 signed sums of a run serve all the
// codes.
constexpr int run_chips = 4;
constexpr int run_signs = 1 << run_chips;
constexpr int runs = sync_field.chips / run_chips;
constexpr int chip_step = 2 * samples_per_chip;
constexpr int sums_size = tile_size + 128;

using parts = std::array<std::int8_t, tile_input_size>;
using run_sums = std::array<std::int8_t, std::size_t{ run_signs } * sums_size>;

/// Where in `run_sums` a code's runs lie; even and odd ones alternate.
using run_offsets = std::array<int, runs>;

std::array<run_offsets, groups> find_runs()
{
    std::array<run_offsets, groups> all{};
    for (int group = 0; group < groups; ++group)
        for (int run = 0; run < runs; ++run) {
            const int first = run / 2 * 2 * run_chips + run % 2;
            int signs = 0;
            for (int i = 0; i < run_chips; ++i)
                signs |=
                    static_cast<int>(sync_dl_bits[group] >> (63 - first - 2 * i) & 1U)
                    << i;
            all[group][run] = signs * sums_size + first * samples_per_chip;
        }
    return all;
}

CELLSYNC_INLINE void
quantise(const float* in, const float* ramp, parts& real, parts& imag)
{
    // Truncation rounds down while the value is positive.
    constexpr int bias = 1000;
    const auto rounded = [](float value) {
        const int whole = static_cast<int>(value * quantiser_gain + (bias + 0.5F)) - bias;
        return static_cast<std::int8_t>(
            std::clamp(whole, -quantiser_limit, +quantiser_limit));
    };
#pragma omp simd
    for (std::size_t n = 0; n < tile_input_size; ++n) {
        real[n] = rounded(in[2 * n] * ramp[2 * n] - in[2 * n + 1] * ramp[2 * n + 1]);
        imag[n] = rounded(in[2 * n] * ramp[2 * n + 1] + in[2 * n + 1] * ramp[2 * n]);
    }
}

CELLSYNC_INLINE void sum_runs(const parts& in, run_sums& sums)
{
#pragma omp simd
    for (int n = 0; n < sums_size; ++n) {
#pragma GCC unroll 16
        for (int signs = 0; signs < run_signs; ++signs) {
            int total = 0;
#pragma GCC unroll 4
            for (int i = 0; i < run_chips; ++i)
                total += (signs >> i & 1) != 0 ? in[n + i * chip_step]
                                               : -in[n + i * chip_step];
            sums[signs * sums_size + n] = static_cast<std::int8_t>(total);
        }
    }
}

CELLSYNC_INLINE std::int8_t
sum_half(const std::int8_t* sums, const run_offsets& offsets, int half)
{
    std::int8_t total = 0;
#pragma GCC unroll 8
    for (int run = 0; run < runs; run += 2)
        total = static_cast<std::int8_t>(total + sums[offsets[run + half]]);
    return total;
}

/// The levelling keeps the power inside 16 bits.
CELLSYNC_INLINE std::uint8_t byte_of(int whole_power)
{
    constexpr int half = 1 << (power_shift - 1);
    const auto power = static_cast<std::uint16_t>(whole_power + half);
    return static_cast<std::uint8_t>(std::min<std::uint16_t>(power >> power_shift, 255));
}

CELLSYNC_INLINE std::uint8_t byte_power(int real, int imag)
{
    return byte_of(real * real + imag * imag);
}

CELLSYNC_INLINE void correlate_code(const run_sums& real,
                                    const run_sums& imag,
                                    const run_offsets& runs_of_code,
                                    tile_bytes& forward,
                                    tile_bytes& backward)
{
    const run_offsets offsets = runs_of_code; // a copy, which no byte written can change
#pragma omp simd
    for (int n = 0; n < tile_size; ++n) {
        const std::int8_t even_real = sum_half(&real[n], offsets, 0);
        const std::int8_t even_imag = sum_half(&imag[n], offsets, 0);
        const std::int8_t odd_real = sum_half(&real[n], offsets, 1);
        const std::int8_t odd_imag = sum_half(&imag[n], offsets, 1);
        forward[n] = byte_power(even_real + odd_real, even_imag + odd_imag);
        backward[n] = byte_power(even_real - odd_real, even_imag - odd_imag);
    }
}

CELLSYNC_INLINE std::uint8_t mean(std::uint8_t a, std::uint8_t b)
{
    return static_cast<std::uint8_t>((a + b + 1) >> 1);
}

CELLSYNC_INLINE void
mean_of_four(const std::uint8_t* values, const int* offsets, tile_bytes& out)
{
    const std::array<const std::uint8_t*, 4> row{
        values + offsets[0], values + offsets[1], values + offsets[2], values + offsets[3]
    };
#pragma omp simd
    for (int n = 0; n < tile_size; ++n)
        out[n] = mean(mean(row[0][n], row[1][n]), mean(row[2][n], row[3][n]));
}

CELLSYNC_INLINE void
write_means(const std::uint8_t* values, span<const int> offsets, tile_bytes* out)
{
    for (const int* set = offsets.begin(); set != offsets.end(); set += 4)
        mean_of_four(values, set, *out++);
}

CELLSYNC_INLINE void
write_largest_means(const std::uint8_t* values, span<const int> offsets, tile_bytes& best)
{
    alignas(64) tile_bytes largest{};
    for (const int* set = offsets.begin(); set != offsets.end(); set += 4) {
        // As one loop, GCC merges this with the outer and then cannot vectorise it.
        alignas(64) tile_bytes means;
        mean_of_four(values, set, means);
#pragma omp simd
        for (int n = 0; n < tile_size; ++n)
            largest[n] = means[n] > largest[n] ? means[n] : largest[n];
    }
    best = largest;
}

CELLSYNC_INLINE std::uint8_t
mask_and_raise(tile_bytes& values, const tile_bytes& mask, tile_bytes& best)
{
#pragma omp simd
    for (int n = 0; n < tile_size; ++n) {
        values[n] &= mask[n];
        best[n] = values[n] > best[n] ? values[n] : best[n];
    }
    std::uint8_t largest = 0;
    for (const std::uint8_t value : values)
        largest = value > largest ? value : largest;
    return largest;
}

using code_offsets = std::array<run_offsets, groups>;

CELLSYNC_INLINE void correlate_bytes(const parts& real,
                                     const parts& imag,
                                     const code_offsets& codes,
                                     tile_bytes* out,
                                     int stride)
{
    alignas(64) run_sums real_sums;
    alignas(64) run_sums imag_sums;
    sum_runs(real, real_sums);
    sum_runs(imag, imag_sums);
    for (const run_offsets& code : codes) {
        correlate_code(real_sums, imag_sums, code, out[0], out[stride]);
        out += std::ptrdiff_t{ 2 } * stride;
    }
}

/// The same sums, of floats, with the real and the imaginary part of each side by side.
void correlate_on_volk(const parts& real,
                       const parts& imag,
                       const code_offsets& codes,
                       tile_bytes* out,
                       int stride)
{
    using namespace dsp::rows;
    constexpr std::size_t row_size = std::size_t{ 2 } * sums_size;
    alignas(64) std::array<float, std::size_t{ 2 } * tile_input_size> in;
    for (std::size_t n = 0; n < real.size(); ++n) {
        in[2 * n] = real[n];
        in[2 * n + 1] = imag[n];
    }

    alignas(64) std::array<float, run_signs * row_size> sums;
    const auto row = [&](int signs) {
        return span<float>(sums).part(signs * row_size, row_size);
    };
    scale(in.data(), -1, row(0));
    scale(in.data(), 1, row(1));
    for (int chip = 1; chip < run_chips; ++chip)
        for (int signs = 0; signs < 1 << chip; ++signs) {
            const float* const next = &in[std::size_t{ 2 } * chip * chip_step];
            add(row(signs).data(), next, row(signs | 1 << chip));
            subtract(row(signs).data(), next, row(signs));
        }

    alignas(64) std::array<std::array<float, std::size_t{ 2 } * tile_size>, 3> totals;
    auto& [even, odd, both] = totals;
    alignas(64) std::array<float, tile_size> squares;
    for (const run_offsets& code : codes) {
        for (int half = 0; half < 2; ++half) {
            std::array<int, runs / 2> offsets{};
            for (int run = half; run < runs; run += 2)
                offsets[run / 2] = 2 * code[run];
            sum_shifted(sums.data(), offsets, totals[half]);
        }
        for (const auto combine : { add, subtract }) {
            combine(even.data(), odd.data(), both);
            powers(reinterpret_cast<const sample*>(both.data()), squares);
            for (int n = 0; n < tile_size; ++n)
                (*out)[n] = byte_of(static_cast<int>(squares[n]));
            out += stride;
        }
    }
}

} // namespace

void correlate_tile(const sample* in, const sample* ramp, tile_bytes* out, int stride)
{
    static const auto codes = find_runs();
    alignas(64) parts real;
    alignas(64) parts imag;
    dsp::run_vectorised([&] {
        quantise(reinterpret_cast<const float*>(in),
                 reinterpret_cast<const float*>(ramp),
                 real,
                 imag);
    });
    if (dsp::runs_on_volk())
        correlate_on_volk(real, imag, codes, out, stride);
    else
        dsp::run_vectorised([&] { correlate_bytes(real, imag, codes, out, stride); });
}

// VOLK has no arithmetic on bytes, so the rest are plain loops on every CPU.
void means_of_rows(const std::uint8_t* values, span<const int> offsets, tile_bytes* out)
{
    dsp::run_vectorised([&] { write_means(values, offsets, out); });
}

void max_of_means(const std::uint8_t* values, span<const int> offsets, tile_bytes& best)
{
    dsp::run_vectorised([&] { write_largest_means(values, offsets, best); });
}

std::uint8_t raise_to(tile_bytes& values, const tile_bytes& mask, tile_bytes& best)
{
    std::uint8_t largest = 0;
    dsp::run_vectorised([&] { largest = mask_and_raise(values, mask, best); });
    return largest;
}

} // namespace gr::cellsync::tdscdma
