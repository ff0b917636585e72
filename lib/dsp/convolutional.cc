// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/convolutional.h"

#include "dsp/maths.h"
#include "dsp/vectorised.h"

#include <limits>

namespace gr::cellsync::dsp {

namespace {

// Survivors merge within about this many constraint lengths.
constexpr int settling_lengths = 5;

CELLSYNC_VECTORISED void
branch_metrics(span<const float> soft, const float* signs, span<float> branch)
{
    std::fill(branch.begin(), branch.end(), 0.0F);
    for (const float value : soft) {
#pragma omp simd
        for (std::size_t i = 0; i < branch.size(); ++i)
            branch[i] += value * signs[i];
        signs += branch.size();
    }
}

// States 2i and 2i + 1 lead to i and i + half. Flipping either end of the register flips
// every output, so one branch metric serves all four transitions.
CELLSYNC_VECTORISED void
butterflies(span<const float> branch, const float* metrics, float* next, float* margins)
{
    const std::size_t half = branch.size();
#pragma omp simd
    for (std::size_t i = 0; i < half; ++i) {
        const float even_low = metrics[2 * i] + branch[i];
        const float odd_low = metrics[2 * i + 1] - branch[i];
        const float even_high = metrics[2 * i] - branch[i];
        const float odd_high = metrics[2 * i + 1] + branch[i];
        next[i] = even_low > odd_low ? even_low : odd_low;
        next[i + half] = even_high > odd_high ? even_high : odd_high;
        margins[i] = even_low - odd_low;
        margins[i + half] = even_high - odd_high;
    }
}

} // namespace

convolutional_code::convolutional_code(int constraint_length,
                                       std::vector<unsigned> generators,
                                       ending end)
    : d_memory(constraint_length - 1),
      d_states(1 << d_memory),
      d_generators(std::move(generators)),
      d_ending(end),
      d_branch(d_states / 2),
      d_next_metrics(d_states)
{
    for (const unsigned generator : d_generators)
        for (int state = 0; state < d_states; state += 2)
            d_signs.push_back(__builtin_parity(generator & state) != 0 ? -1 : 1);
}

void convolutional_code::encode(span<const std::uint8_t> bits, bit_vector& coded) const
{
    unsigned reg = 0;
    const auto shift_in = [&](unsigned bit) { reg = (reg >> 1) | (bit << d_memory); };
    if (d_ending == ending::tail_biting)
        for (const std::uint8_t bit : bits.from(bits.size() - d_memory))
            shift_in(bit);
    coded.clear();
    for (const std::uint8_t bit : bits) {
        shift_in(bit);
        for (const unsigned generator : d_generators)
            coded.push_back(__builtin_parity(generator & reg));
    }
}

void convolutional_code::decode(span<const float> soft, bit_vector& bits)
{
    const std::size_t outputs = d_generators.size();
    const int count = static_cast<int>(soft.size() / outputs);
    // A tail-biting block is a circle: run in from before its start, and on past its end.
    const bool circular = d_ending == ending::tail_biting;
    const int overlap = circular ? settling_lengths * (d_memory + 1) : 0;
    const auto margins_at = [&](int step) {
        return &d_margins[static_cast<std::size_t>(step + overlap) * d_states];
    };

    d_metrics.assign(d_states, circular ? 0 : std::numeric_limits<float>::lowest() / 4);
    d_metrics[0] = 0;
    d_margins.resize(static_cast<std::size_t>(count + 2 * overlap) * d_states);
    for (int step = -overlap; step < count + overlap; ++step) {
        branch_metrics(
            soft.part(wrap(step, count) * outputs, outputs), d_signs.data(), d_branch);
        butterflies(d_branch, d_metrics.data(), d_next_metrics.data(), margins_at(step));
        d_metrics.swap(d_next_metrics);
    }

    bits.resize(count);
    int state = circular ? index_of_max(d_metrics) : 0;
    for (int step = count + overlap - 1; step >= 0; --step) {
        if (step < count)
            bits[step] = state >> (d_memory - 1);
        state = (2 * state + (margins_at(step)[state] < 0 ? 1 : 0)) % d_states;
    }
}

} // namespace gr::cellsync::dsp
