// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/kernels.h"

#include "dsp/lanes.h"
#include "dsp/volk_rows.h"

#include <cstring>

namespace gr::cellsync::wcdma {

namespace {

// So many independent sums hide the latency of an addition.
constexpr int unrolled = 4;

template <class Row>
constexpr std::ptrdiff_t width = sizeof(Row) / sizeof(float);

template <class Row>
CELLSYNC_INLINE Row load(const float* from)
{
    Row row;
    std::memcpy(&row, from, sizeof row);
    return row;
}

template <class Row>
CELLSYNC_INLINE void store(const Row& row, float* to)
{
    std::memcpy(to, &row, sizeof row);
}

/// The sums of the lanes of two rows, by halving them.
template <class Row>
CELLSYNC_INLINE sample totals_of(const Row& re, const Row& im)
{
    if constexpr (width<Row> == 4) {
        return { (re[0] + re[2]) + (re[1] + re[3]), (im[0] + im[2]) + (im[1] + im[3]) };
    } else {
        using half = dsp::lanes_of<width<Row> / 2>;
        const auto* re_halves = reinterpret_cast<const half*>(&re);
        const auto* im_halves = reinterpret_cast<const half*>(&im);
        return totals_of<half>(re_halves[0] + re_halves[1], im_halves[0] + im_halves[1]);
    }
}

template <bool KeepLargest>
struct shifted_sums {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const float* values, span<const int> offsets, int terms, span<float> out)
    {
        for (std::size_t first = 0; first < out.size(); first += unrolled * width<Row>)
            for (const int* row = offsets.begin(); row != offsets.end(); row += terms) {
                Row sums[unrolled] = {}; // NOLINT: std::array would lose the attributes
                for (const int offset : span<const int>(row, terms)) {
#pragma GCC unroll 4
                    for (int k = 0; k < unrolled; ++k)
                        sums[k] += load<Row>(values + offset + first + k * width<Row>);
                }
#pragma GCC unroll 4
                for (int k = 0; k < unrolled; ++k) {
                    float* const to = &out[first + k * width<Row>];
                    if constexpr (KeepLargest)
                        sums[k] = sums[k] > load<Row>(to) ? sums[k] : load<Row>(to);
                    store(sums[k], to);
                }
            }
    }
};

struct symbol_filter {
    template <class Row>
    CELLSYNC_INLINE static void
    run(sample_phases<const float> in, span<const float> taps, sample_phases<float> out)
    {
        // Each load serves both outputs.
        for (std::ptrdiff_t first = 0; first < symbol_chips;
             first += unrolled * width<Row>) {
            Row even_sums[unrolled] = {}; // NOLINT
            Row odd_sums[unrolled] = {};  // NOLINT
            Row evens[unrolled];          // NOLINT
#pragma GCC unroll 4
            for (int k = 0; k < unrolled; ++k)
                evens[k] = load<Row>(in.even + first + k * width<Row>);
            for (std::size_t tap = 0; tap < taps.size(); tap += 2) {
#pragma GCC unroll 4
                for (int k = 0; k < unrolled; ++k) {
                    const std::size_t chip = first + k * width<Row> + tap / 2;
                    const Row odd = load<Row>(in.odd + chip);
                    even_sums[k] += taps[tap] * evens[k];
                    odd_sums[k] += taps[tap] * odd;
                    evens[k] = load<Row>(in.even + chip + 1);
                    even_sums[k] += taps[tap + 1] * odd;
                    odd_sums[k] += taps[tap + 1] * evens[k];
                }
            }
#pragma GCC unroll 4
            for (int k = 0; k < unrolled; ++k) {
                store(even_sums[k], out.even + first + k * width<Row>);
                store(odd_sums[k], out.odd + first + k * width<Row>);
            }
        }
    }
};

struct half_correlator {
    template <class Row>
    CELLSYNC_INLINE static void run(planar<const float> chips,
                                    span<const int> offsets,
                                    const symbol_buffer* code,
                                    sample* halves)
    {
        constexpr std::ptrdiff_t half_symbol = symbol_chips / 2;
        for (int half = 0; half < 2; ++half) {
            const float* const code_re = &code->re[half * half_symbol];
            const float* const code_im = &code->im[half * half_symbol];
            sample* out = halves + half;
            for (const int offset : offsets) {
                Row sums[unrolled] = {}; // NOLINT
#pragma GCC unroll 8
                for (std::ptrdiff_t n = 0; n < half_symbol; n += width<Row>) {
                    const Row re = load<Row>(chips.re + offset + half * half_symbol + n);
                    const Row im = load<Row>(chips.im + offset + half * half_symbol + n);
                    sums[0] += re * load<Row>(code_re + n);
                    sums[1] += im * load<Row>(code_im + n);
                    sums[2] += im * load<Row>(code_re + n);
                    sums[3] += re * load<Row>(code_im + n);
                }
                *out = totals_of<Row>(sums[0] + sums[1], sums[2] - sums[3]);
                out += 2;
            }
        }
    }
};

void raise_on_volk(const float* values,
                   span<const int> offsets,
                   int terms,
                   span<float> largest)
{
    alignas(64) std::array<float, 1024> room; // NOLINT: it is filled next
    for (std::size_t first = 0; first < largest.size(); first += room.size()) {
        const auto part =
            largest.part(first, std::min(room.size(), largest.size() - first));
        for (auto rest = offsets; !rest.empty(); rest = rest.from(terms)) {
            dsp::rows::sum_shifted(
                values + first, rest.first(terms), { room.data(), part.size() });
            dsp::rows::raise(room.data(), part);
        }
    }
}

void filter_on_volk(sample_phases<const float> in,
                    span<const float> taps,
                    sample_phases<float> out)
{
    alignas(64) std::array<float, symbol_chips> spare; // NOLINT: it is filled next
    for (const std::size_t phase : { 0, 1 }) {
        const span<float> sums(phase == 0 ? out.even : out.odd, symbol_chips);
        std::fill(sums.begin(), sums.end(), 0);
        for (std::size_t tap = 0; tap < taps.size(); ++tap) {
            const std::size_t from = phase + tap;
            dsp::rows::add_scaled((from % 2 == 0 ? in.even : in.odd) + from / 2,
                                  taps[tap],
                                  spare.data(),
                                  sums);
        }
    }
}

void correlate_on_volk(planar<const float> chips,
                       span<const int> offsets,
                       const symbol_buffer& code,
                       sample* halves)
{
    using dsp::rows::dot;
    constexpr int half_symbol = symbol_chips / 2;
    for (const int offset : offsets)
        for (const int first : { 0, half_symbol }) {
            const span<const float> re(chips.re + offset + first, half_symbol);
            const span<const float> im(chips.im + offset + first, half_symbol);
            *halves++ = { dot(re, &code.re[first]) + dot(im, &code.im[first]),
                          dot(im, &code.re[first]) - dot(re, &code.im[first]) };
        }
}

} // namespace

void sum_shifted(const float* values, span<const int> offsets, span<float> out)
{
    if (dsp::runs_on_volk())
        dsp::rows::sum_shifted(values, offsets, out);
    else
        dsp::run_on_lanes<shifted_sums<false>>(
            dsp::cpu_lanes(), values, offsets, length(offsets), out);
}

void raise_to_sums(const float* values,
                   span<const int> offsets,
                   int terms,
                   span<float> largest)
{
    if (dsp::runs_on_volk())
        raise_on_volk(values, offsets, terms, largest);
    else
        dsp::run_on_lanes<shifted_sums<true>>(
            dsp::cpu_lanes(), values, offsets, terms, largest);
}

void filter_symbol(sample_phases<const float> in,
                   span<const float> taps,
                   sample_phases<float> out)
{
    if (dsp::runs_on_volk())
        filter_on_volk(in, taps, out);
    else
        dsp::run_on_lanes<symbol_filter>(dsp::cpu_lanes(), in, taps, out);
}

void correlate_halves(planar<const float> chips,
                      span<const int> offsets,
                      const symbol_buffer& code,
                      sample* halves)
{
    if (dsp::runs_on_volk())
        correlate_on_volk(chips, offsets, code, halves);
    else
        dsp::run_on_lanes<half_correlator>(
            dsp::cpu_lanes(), chips, offsets, &code, halves);
}

} // namespace gr::cellsync::wcdma
