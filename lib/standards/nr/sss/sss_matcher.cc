// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sss/sss_matcher.h"

#include "dsp/kernels.h"
#include "dsp/lanes.h"
#include "dsp/maths.h"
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
            for (int lane = 0; lane < sss_matcher::delays; ++lane) {
                const sample turn = dsp::phasor(n * delay_of(lane) / fft_size);
                advances[n].re[lane] = turn.real();
                advances[n].im[lane] = turn.imag();
            }
        }
    }

    // Bit n + m of the second factor is the parity of states[n] & masks[m].
    std::array<int, sync_length> states{};
    std::array<int, sync_length> masks{};
    std::array<delayed, sync_length> advances{};
};

/// Adds to the scores of the groups that share one shift of the first factor.
CELLSYNC_VECTORISED void
add_scores(const matcher_tables& tables, const sample* values, float* scores)
{
    std::array<delayed, order> rows;
    rows[0].re = rows[0].im = eight{};
    for (int n = 0; n < sync_length; ++n) {
        const delayed& turn = tables.advances[n];
        rows[tables.states[n]] = {
            turn.re * values[n].real() - turn.im * values[n].imag(),
            turn.re * values[n].imag() + turn.im * values[n].real()
        };
    }
    for (int half = 1; half < order; half *= 2)
        for (int block = 0; block < order; block += 2 * half)
            for (int n = block; n < block + half; ++n) {
                const eight re = rows[n + half].re;
                const eight im = rows[n + half].im;
                rows[n + half].re = rows[n].re - re;
                rows[n + half].im = rows[n].im - im;
                rows[n].re += re;
                rows[n].im += im;
            }
    for (int shift = 0; shift < sss_second_shifts;
         ++shift, scores += sss_matcher::delays) {
        const delayed& sum = rows[tables.masks[shift]];
        eight total;
        std::memcpy(&total, scores, sizeof total);
        total += sum.re * sum.re + sum.im * sum.im;
        std::memcpy(scores, &total, sizeof total);
    }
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
        for (int n = 0; n < sync_length; ++n)
            values[n] = centred[n] *
                        factor[n + shift - (n + shift < sync_length ? 0 : sync_length)];
        add_scores(tables, values.data(), &d_scores[std::size_t{ delays } * group]);
    }
}

sss_matcher::match sss_matcher::best() const
{
    float top = 0;
#pragma omp simd reduction(max : top)
    for (std::size_t n = 0; n < d_scores.size(); ++n) // NOLINT(modernize-loop-convert)
        top = d_scores[n] > top ? d_scores[n] : top;
    const auto at = static_cast<int>(
        std::find(d_scores.begin(), d_scores.end() - 1, top) - d_scores.begin());
    return { at / delays, delay_of(at % delays), top };
}

void sss_matcher::scores_by_group(span<float> out) const
{
    for (std::size_t group = 0; group < out.size(); ++group) {
        const float* const own = &d_scores[group * delays];
        out[group] = *std::max_element(own, own + delays);
    }
}

} // namespace gr::cellsync::nr
