// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/filter_bank.h"

#include "dsp/fft.h"
#include "dsp/filter_bank_kernels.h"
#include "dsp/kernels.h"
#include "dsp/lanes.h"
#include "dsp/maths.h"
#include "dsp/volk_rows.h"

#include <cstring>

namespace gr::cellsync::dsp {

namespace {

#ifdef CELLSYNC_FOR_AVX2
constexpr bool has_bank_kernels = true;
#else
constexpr bool has_bank_kernels = false;
#endif

// A filter has a norm of 1, so by the Cauchy-Schwarz inequality no sum in the FFT can
// pass the norm of the spectrum, nor overflow.
constexpr float spectrum_norm = 32000;

// Of an output, by rounding. No weight may raise it above the noise.
constexpr float rounding_power = 256;

struct bank_transform {
    fft inverse{ filter_bank::bins, fft::direction::inverse };
    buffer<float> powers = buffer<float>(filter_bank::most_rows);
};

std::int32_t in_15_bits(float first, float second)
{
    const auto bits = [](float value) -> std::uint32_t {
        return static_cast<std::uint16_t>(
            std::clamp(round_to_int(value * 32768.0), -32767, 32767));
    };
    return static_cast<std::int32_t>(bits(first) | bits(second) << 16);
}

// NOLINTBEGIN(modernize-use-using): an alias would lose the attributes
typedef std::uint16_t two_rows __attribute__((vector_size(64)));
typedef std::uint16_t whole_row __attribute__((vector_size(32)));
typedef std::uint16_t half_row __attribute__((vector_size(16)));
// NOLINTEND(modernize-use-using)

/// Always inlined, so that it is built for the instruction set of its caller.
template <class Vector>
CELLSYNC_INLINE void best_sums_in_vectors(const filter_bank::row* in,
                                          span<const int> offsets,
                                          int terms,
                                          span<filter_bank::row> out)
{
    constexpr int tile = 8;
    for (std::size_t first = 0; first < out.size();
         first += tile * sizeof(Vector) / sizeof *in) {
        Vector best[tile]{};
        for (const int* offset = offsets.begin(); offset != offsets.end();) {
            Vector total[tile]{};
            for (int term = 0; term < terms; ++term) {
                const auto* const shifted =
                    reinterpret_cast<const char*>(in + first + *offset++);
#pragma GCC unroll 8
                for (std::size_t n = 0; n < tile; ++n) {
                    Vector more;
                    std::memcpy(&more, shifted + n * sizeof more, sizeof more);
                    total[n] += more;
                }
            }
#pragma GCC unroll 8
            for (int n = 0; n < tile; ++n)
                best[n] = total[n] > best[n] ? total[n] : best[n];
        }
        std::memcpy(static_cast<void*>(&out[first]), best, sizeof best);
    }
}

} // namespace

filter_bank::factor::factor(sample value)
    : re(in_15_bits(value.real(), value.real())),
      im(in_15_bits(value.imag(), value.imag())),
      crossed_im(in_15_bits(-value.imag(), value.imag()))
{
}

filter_bank::filter::filter(span<const sample> response) : exact(bins)
{
    scale(response, 1 / std::sqrt(energy(response)), exact.data());
    rounded = std::vector<factor>(exact.begin(), exact.end());
}

int filter_bank::widest_vector_lanes()
{
    return runs_on_volk() || cpu_lanes() < 8 ? 1 : cpu_lanes();
}

void filter_bank::reshape(const shape& wanted, int vector_lanes)
{
    d_shape = wanted;
    d_vector_lanes = vector_lanes;
    const auto grow = [&](auto& values, std::size_t per_block) {
        values.resize(std::max(values.size(), per_block * lanes * wanted.groups));
    };
    if (d_vector_lanes > 1)
        grow(d_rounded, std::size_t{ 2 } * wanted.width);
    else
        grow(d_exact, wanted.width);
    grow(d_weights, weights_per_block());
}

void filter_bank::load(int group,
                       const spectra& in,
                       const std::array<const float*, lanes>& weights)
{
    const std::size_t width = d_shape.width;
    const std::size_t count = weights_per_block();
    float* const held = &d_weights[count * lanes * group];
    lane_gains gains{};
    for (int lane = 0; lane < lanes; ++lane) {
        const span<const sample> spectrum(in.first + std::ptrdiff_t{ lane } * in.stride,
                                          width);
        const float total = energy(spectrum);
        gains[lane] = total > 1e-20F ? spectrum_norm / std::sqrt(total) : 0;
        const float back = total / (spectrum_norm * spectrum_norm);
        float* const own = held + bank_kernels::weight_place(lane);
        for (std::size_t n = 0; n < count; ++n)
            own[n * lanes] = std::min(weights[lane][n] * back, 1 / rounding_power);
        if (d_vector_lanes == 1)
            scale(spectrum, gains[lane], &d_exact[width * (lanes * group + lane)]);
    }
    if constexpr (has_bank_kernels)
        if (d_vector_lanes > 1)
            bank_kernels::round_spectra(in,
                                        d_shape.width,
                                        gains.data(),
                                        d_vector_lanes == 16,
                                        &d_rounded[2 * width * lanes * group]);
}

float filter_bank::powers(int group,
                          int first_bin,
                          const filter& matched,
                          const lane_gains& gains,
                          int ceiling,
                          row* out,
                          scratch& memory) const
{
    const std::size_t width = d_shape.width;
    const float* const weights = &d_weights[weights_per_block() * lanes * group];
    const int weight_shift = __builtin_ctz(d_shape.rows_per_weight);
    if constexpr (has_bank_kernels)
        if (d_vector_lanes > 1) {
            const auto spectra_of = [&](int index) {
                return &d_rounded[(width * index + first_bin) * 2 * lanes];
            };
            lane_gains placed;
            for (int lane = 0; lane < lanes; ++lane)
                placed[bank_kernels::weight_place(lane)] = gains[lane];
            return bank_kernels::powers({ spectra_of(group),
                                          spectra_of((group + 1) % d_shape.groups),
                                          matched.rounded.data(),
                                          weights,
                                          placed.data(),
                                          d_shape.rows,
                                          weight_shift,
                                          static_cast<float>(ceiling) },
                                        d_vector_lanes == 16,
                                        out);
        }

    auto& work = memory.get<bank_transform>();
    const auto kept = span<float>(work.powers).first(d_shape.rows);
    float total = 0;
    for (int lane = 0; lane < lanes; ++lane) {
        multiply(matched.exact,
                 &d_exact[width * (lanes * group + lane) + first_bin],
                 work.inverse.input().data());
        rows::powers(work.inverse.run().data(), kept);
        const float* const own = weights + bank_kernels::weight_place(lane);
        for (std::size_t n = 0; n < kept.size(); ++n) {
            kept[n] *= own[(n >> weight_shift) * lanes] * gains[lane];
            out[n].lane[lane] = static_cast<std::uint16_t>(
                std::min(kept[n] + 0.5F, static_cast<float>(ceiling)));
        }
        total += sum(kept);
    }
    return total;
}

void filter_bank::best_sums(const row* in,
                            span<const int> offsets,
                            int terms,
                            span<row> out)
{
    if (widest_vector_lanes() == 16)
        run_vectorised([&] { best_sums_in_vectors<two_rows>(in, offsets, terms, out); });
    else if (widest_vector_lanes() == 8)
        run_vectorised([&] { best_sums_in_vectors<whole_row>(in, offsets, terms, out); });
    else
        best_sums_in_vectors<half_row>(in, offsets, terms, out);
}

void filter_bank::unzip(span<const row> in, std::uint16_t* out)
{
    if constexpr (has_bank_kernels)
        if (widest_vector_lanes() > 1)
            return bank_kernels::unzip(in, out);
    for (int lane = 0; lane < lanes; ++lane)
        for (const row& each : in)
            *out++ = each.lane[lane];
}

} // namespace gr::cellsync::dsp
