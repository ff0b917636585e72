// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/kernels.h"

#include "dsp/vector_rows.h"
#include "dsp/volk_rows.h"

namespace gr::cellsync::wcdma {

namespace {

// So many independent sums hide the latency of an addition.
constexpr int unrolled = 4;

using dsp::load;
using dsp::store;
using dsp::width;

/// For a value that is used twice. GCC would load it twice, and loads are the limit.
template <class Row>
CELLSYNC_INLINE Row load_once(const float* from)
{
    typedef Row unaligned __attribute__((aligned(alignof(float)), may_alias)); // NOLINT
    return *reinterpret_cast<const volatile unaligned*>(from);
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
    /// So many fingers share the loads of the code.
    template <class Row, int Fingers>
    CELLSYNC_INLINE static void correlate(planar<const float> chips,
                                          const int* offsets,
                                          const symbol_buffer& code,
                                          sample* halves,
                                          std::ptrdiff_t stride)
    {
        Row sums[Fingers][4] = {}; // NOLINT: the two parts of either half
        for (std::ptrdiff_t first = 0; first < symbol_chips / 2; first += width<Row>) {
#pragma GCC unroll 2
            for (std::ptrdiff_t half = 0; half < 2; ++half) {
                const std::ptrdiff_t chip = first + half * symbol_chips / 2;
                const Row code_re = load_once<Row>(&code.re[chip]);
                const Row code_im = load_once<Row>(&code.im[chip]);
#pragma GCC unroll 4
                for (int finger = 0; finger < Fingers; ++finger) {
                    const Row re = load_once<Row>(chips.re + offsets[finger] + chip);
                    const Row im = load_once<Row>(chips.im + offsets[finger] + chip);
                    Row* const sum = &sums[finger][2 * half];
                    sum[0] = sum[0] + re * code_re + im * code_im;
                    sum[1] = sum[1] + im * code_re - re * code_im;
                }
            }
        }
#pragma GCC unroll 4
        for (int finger = 0; finger < Fingers; ++finger) {
            const Row* const sum = sums[finger];
            store<dsp::lanes_of<4>>(dsp::totals_of<Row>(sum[0], sum[1], sum[2], sum[3]),
                                    reinterpret_cast<float*>(halves + finger * stride));
        }
    }

    template <class Row>
    CELLSYNC_INLINE static void run(planar<const float> chips,
                                    span<const int> offsets,
                                    const symbol_buffer* code,
                                    sample* halves,
                                    std::ptrdiff_t stride)
    {
        for (; offsets.size() >= 3; offsets = offsets.from(3), halves += 3 * stride)
            correlate<Row, 3>(chips, offsets.data(), *code, halves, stride);
        if (offsets.size() == 2)
            correlate<Row, 2>(chips, offsets.data(), *code, halves, stride);
        else if (offsets.size() == 1)
            correlate<Row, 1>(chips, offsets.data(), *code, halves, stride);
    }
};

struct path_subtractor {
    template <class Row>
    CELLSYNC_INLINE static void
    run(planar<const float> sent, span<const chip_path> paths, planar<float> chips)
    {
        for (std::ptrdiff_t first = 0; first < symbol_chips;
             first += unrolled * width<Row>) {
            Row res[unrolled]; // NOLINT
            Row ims[unrolled]; // NOLINT
#pragma GCC unroll 4
            for (int k = 0; k < unrolled; ++k) {
                res[k] = load<Row>(chips.re + first + k * width<Row>);
                ims[k] = load<Row>(chips.im + first + k * width<Row>);
            }
            for (const chip_path& path : paths) {
                const float gain_re = path.gain.real();
                const float gain_im = path.gain.imag();
#pragma GCC unroll 4
                for (int k = 0; k < unrolled; ++k) {
                    const std::ptrdiff_t chip = first + k * width<Row> - path.delay_chips;
                    const Row re = load_once<Row>(sent.re + chip);
                    const Row im = load_once<Row>(sent.im + chip);
                    res[k] = res[k] - re * gain_re + im * gain_im;
                    ims[k] = ims[k] - im * gain_re - re * gain_im;
                }
            }
#pragma GCC unroll 4
            for (int k = 0; k < unrolled; ++k) {
                store(res[k], chips.re + first + k * width<Row>);
                store(ims[k], chips.im + first + k * width<Row>);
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
                       sample* halves,
                       std::ptrdiff_t stride)
{
    using dsp::rows::dot;
    constexpr int half_symbol = symbol_chips / 2;
    for (int finger = 0; finger < length(offsets); ++finger)
        for (const int half : { 0, 1 }) {
            const int first = half * half_symbol;
            const span<const float> re(chips.re + offsets[finger] + first, half_symbol);
            const span<const float> im(chips.im + offsets[finger] + first, half_symbol);
            halves[finger * stride + half] = {
                dot(re, &code.re[first]) + dot(im, &code.im[first]),
                dot(im, &code.re[first]) - dot(re, &code.im[first])
            };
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
                      sample* halves,
                      std::ptrdiff_t stride)
{
    if (dsp::runs_on_volk())
        correlate_on_volk(chips, offsets, code, halves, stride);
    else
        dsp::run_on_lanes<half_correlator>(
            dsp::cpu_lanes(), chips, offsets, &code, halves, stride);
}

void subtract_paths(planar<const float> sent,
                    span<const chip_path> paths,
                    planar<float> chips)
{
    dsp::run_on_lanes<path_subtractor>(dsp::cpu_lanes(), sent, paths, chips);
}

} // namespace gr::cellsync::wcdma
