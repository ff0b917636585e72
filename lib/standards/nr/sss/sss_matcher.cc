// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sss/sss_matcher.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/vector_rows.h"
#include "dsp/vectorised.h"
#include "standards/nr/sync_signals.h"

#include <cstring>

namespace gr::cellsync::nr {

namespace {

constexpr int register_bits = 7;
constexpr int order = 1 << register_bits;

using eight = dsp::lanes_of<sss_matcher::delays>;
struct alignas(64) delayed { // one value at each delay
    eight re;
    eight im;
};

double delay_of(int lane)
{
    return (lane - (sss_matcher::delays - 1) / 2.0) * sss_matcher::delay_step;
}

struct matcher_tables {
    matcher_tables()
    {
        for (int n = 0; n < sync_length; ++n) {
            for (int bit = 0; bit < register_bits; ++bit)
                states[n] |=
                    sss_second_factor()[(n + bit) % sync_length] < 0 ? 1 << bit : 0;
            masks[n] = n < register_bits ? 1 << n : masks[n - 6] ^ masks[n - 7];
            subcarriers[states[n]] = n;
            for (int lane = 0; lane < sss_matcher::delays; ++lane) {
                const sample turn = dsp::phasor(n * delay_of(lane) / fft_size);
                advances[states[n]].re[lane] = turn.real();
                advances[states[n]].im[lane] = turn.imag();
            }
        }
    }

    // Bit n + m of the second factor is the parity of states[n] & masks[m].
    std::array<int, sync_length> states{};
    std::array<int, sync_length> masks{};
    std::array<int, order> subcarriers{}; ///< by state
    std::array<delayed, order>
        advances{}; ///< likewise; 0 for the state that never occurs
};

/// The Hadamard transform of `Size` values, which are meant to stay in registers.
template <int Size>
CELLSYNC_INLINE void small_hadamard(eight* values)
{
#pragma GCC unroll 3
    for (int half = 1; half < Size; half *= 2)
#pragma GCC unroll 8
        for (int n = 0; n < Size; ++n)
            if ((n & half) == 0) {
                const eight other = values[n + half];
                values[n + half] = values[n] - other;
                values[n] += other;
            }
}

/// Of four rows that lie `Stride` apart.
template <int Stride>
CELLSYNC_INLINE void hadamard_of_four(const delayed* rows, eight* re, eight* im)
{
#pragma GCC unroll 4
    for (std::ptrdiff_t n = 0; n < 4; ++n) {
        re[n] = rows[Stride * n].re;
        im[n] = rows[Stride * n].im;
    }
    small_hadamard<4>(re);
    small_hadamard<4>(im);
}

/// Adds to the scores of the groups that share one shift of the first factor. The
/// transform has three passes: 128 = 8 x 4 x 4.
CELLSYNC_VECTORISED void
add_scores(const matcher_tables& tables, const sample* values, float* scores)
{
    std::array<delayed, order> rows;
    eight re[8], im[8];
    for (int first = 0; first < order; first += 8) {
#pragma GCC unroll 8
        for (int n = 0; n < 8; ++n) {
            const delayed& turn = tables.advances[first + n];
            const sample& value = values[tables.subcarriers[first + n]];
            re[n] = turn.re * value.real() - turn.im * value.imag();
            im[n] = turn.re * value.imag() + turn.im * value.real();
        }
        small_hadamard<8>(re);
        small_hadamard<8>(im);
#pragma GCC unroll 8
        for (int n = 0; n < 8; ++n)
            rows[first + n] = { re[n], im[n] };
    }
    for (int index = 0; index < order / 4; ++index) {
        delayed* const first = &rows[index / 8 * 32 + index % 8];
        hadamard_of_four<8>(first, re, im);
#pragma GCC unroll 4
        for (std::ptrdiff_t n = 0; n < 4; ++n)
            first[8 * n] = { re[n], im[n] };
    }
    eight powers[order];
    for (int first = 0; first < order / 4; ++first) {
        hadamard_of_four<32>(&rows[first], re, im);
#pragma GCC unroll 4
        for (int n = 0; n < 4; ++n)
            powers[first + 32 * n] = re[n] * re[n] + im[n] * im[n];
    }
    for (int shift = 0; shift < sss_second_shifts; ++shift, scores += sss_matcher::delays)
        dsp::store(dsp::load<eight>(scores) + powers[tables.masks[shift]], scores);
}

/// out[n] = values[n] * signs[n].
CELLSYNC_VECTORISED void
apply_signs(span<const sample> values, const float* signs, sample* __restrict out)
{
    for (std::size_t n = 0; n < values.size(); ++n)
        out[n] = values[n] * signs[n];
}

/// Of scores, which are not negative and so compare as their bits do.
CELLSYNC_VECTORISED int index_of_best(span<const float> scores)
{
    const auto bits_at = [&](int n) {
        std::int32_t bits = 0;
        std::memcpy(&bits, &scores[n], sizeof bits);
        return bits;
    };
    std::int32_t top = 0;
    for (int n = 0; n < length(scores); ++n)
        top = std::max(top, bits_at(n));
    int first = length(scores) - 1;
    for (int n = 0; n < length(scores); ++n)
        first = std::min(first, bits_at(n) == top ? n : length(scores));
    return first;
}

} // namespace

void sss_matcher::add(span<const sample> seen, int root, double middle_delay)
{
    static const matcher_tables tables;
    const float energy = dsp::energy(seen);
    if (!std::isnormal(energy))
        return;
    std::array<sample, sync_length> centred;
    dsp::scale(seen, 1 / std::sqrt(energy), centred.data());
    if (middle_delay != 0)
        dsp::rotate(centred, 0, middle_delay / fft_size, centred.data());

    for (int group = 0; group < groups; group += sss_second_shifts) {
        const int shift = sss_first_shift(roots * group + root);
        const sync_sequence& factor = sss_first_factor();
        std::array<sample, sync_length> values;
        const int before_wrap = sync_length - shift;
        apply_signs(
            span<sample>(centred).first(before_wrap), &factor[shift], values.data());
        apply_signs(span<sample>(centred).from(before_wrap),
                    factor.data(),
                    values.data() + before_wrap);
        add_scores(tables, values.data(), &d_scores[std::size_t{ delays } * group]);
    }
}

sss_matcher::match sss_matcher::best() const
{
    const int at = index_of_best(d_scores);
    return { at / delays, delay_of(at % delays), d_scores[at] };
}

void sss_matcher::scores_by_group(span<float> out) const
{
    for (std::size_t group = 0; group < out.size(); ++group) {
        const float* const own = &d_scores[group * delays];
        out[group] = *std::max_element(own, own + delays);
    }
}

} // namespace gr::cellsync::nr
