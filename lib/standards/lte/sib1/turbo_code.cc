// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/turbo_code.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace gr::cellsync::lte {

namespace {

struct permutation {
    int size;
    int f1;
    int f2;
};

// The rows of TS 36.212 table 5.1.3-3 that DCI formats 1A and 1C can call for.
constexpr std::array<permutation, 49> permutations{ {
    { 56, 19, 42 },     { 64, 7, 16 },     { 80, 11, 20 },    { 96, 11, 24 },
    { 112, 41, 84 },    { 128, 15, 32 },   { 144, 17, 108 },  { 160, 21, 120 },
    { 168, 101, 84 },   { 200, 13, 50 },   { 232, 85, 58 },   { 248, 33, 62 },
    { 280, 103, 210 },  { 304, 37, 76 },   { 320, 21, 120 },  { 352, 21, 44 },
    { 360, 133, 90 },   { 400, 151, 40 },  { 416, 25, 52 },   { 464, 247, 58 },
    { 480, 89, 180 },   { 512, 31, 64 },   { 528, 17, 66 },   { 576, 65, 96 },
    { 608, 37, 76 },    { 624, 41, 234 },  { 656, 185, 82 },  { 704, 155, 44 },
    { 720, 79, 120 },   { 768, 217, 48 },  { 800, 17, 80 },   { 864, 17, 48 },
    { 928, 15, 58 },    { 992, 65, 124 },  { 1024, 31, 64 },  { 1088, 171, 204 },
    { 1152, 35, 72 },   { 1184, 19, 74 },  { 1216, 39, 76 },  { 1248, 19, 78 },
    { 1280, 199, 240 }, { 1312, 21, 82 },  { 1408, 43, 88 },  { 1504, 49, 846 },
    { 1632, 25, 102 },  { 1760, 27, 110 }, { 1824, 29, 114 }, { 1888, 45, 354 },
    { 2240, 209, 420 },
} };

constexpr int tail_steps = 3;
constexpr int most_iterations = 10;
constexpr float extrinsic_gain = 0.75F; // max-log-MAP overrates what it knows
constexpr float impossible = -1e30F;

// A state holds the register, newest bit highest. `fed` is the bit that enters it.
constexpr int next_state(int state, int fed) { return fed << 2 | state >> 1; }
constexpr int input_of(int state, int fed) { return (fed ^ state >> 1 ^ state) & 1; }
constexpr int parity_of(int state, int fed) { return (fed ^ state >> 2 ^ state) & 1; }

/// Where an encoder's tail begins, in pairs of input and parity.
int tail_of(int encoder, int block_bits)
{
    return 3 * block_bits + 2 * tail_steps * encoder;
}

} // namespace

turbo_code::turbo_code(int block_bits)
{
    const auto* const row =
        std::find_if(permutations.begin(), permutations.end(), [&](permutation each) {
            return each.size == block_bits;
        });
    if (row == permutations.end())
        throw std::invalid_argument("no turbo block has " + std::to_string(block_bits) +
                                    " bits");
    for (int i = 0; i < block_bits; ++i) {
        d_orders[0].push_back(i);
        d_orders[1].push_back((row->f1 + row->f2 * i) % block_bits * i % block_bits);
    }
}

bit_vector turbo_code::encode(span<const std::uint8_t> bits) const
{
    const int count = length(bits);
    bit_vector coded(3 * count + tail_bits);
    for (int encoder = 0; encoder < 2; ++encoder) {
        int state = 0;
        for (int i = 0; i < count; ++i) {
            // Its own inverse.
            const int fed = input_of(state, bits[d_orders[encoder][i]]);
            coded[std::size_t{ 3 } * i] = bits[i];
            coded[3 * i + 1 + encoder] = parity_of(state, fed);
            state = next_state(state, fed);
        }
        for (int step = 0, at = tail_of(encoder, count); step < tail_steps; ++step) {
            coded[at++] = input_of(state, 0);
            coded[at++] = parity_of(state, 0);
            state = next_state(state, 0);
        }
    }
    return coded;
}

std::optional<bit_vector> turbo_code::decode(span<const float> soft)
{
    d_extrinsic.assign(d_orders[0].size(), 0);
    std::array<bit_vector, 2> decisions;
    for (int turn = 0; turn < 2 * most_iterations; ++turn) {
        refine(soft, turn % 2, decisions[turn % 2]);
        if (decisions[0] == decisions[1])
            return decisions[0];
    }
    return std::nullopt;
}

void turbo_code::refine(span<const float> soft, int encoder, bit_vector& decisions)
{
    const std::vector<int>& order = d_orders[encoder];
    const int count = length(order);
    d_systematic.clear();
    d_parity.clear();
    for (int i = 0; i < count; ++i) {
        d_systematic.push_back(soft[std::size_t{ 3 } * order[i]] + d_extrinsic[order[i]]);
        d_parity.push_back(soft[3 * i + 1 + encoder]);
    }
    for (int step = 0, at = tail_of(encoder, count); step < tail_steps; ++step) {
        d_systematic.push_back(soft[at++]);
        d_parity.push_back(soft[at++]);
    }

    // Calls visit(state, next state, input bit, branch metric) for the 16 branches.
    const auto for_each_branch = [&](int step, const auto& visit) {
        const float one = -d_systematic[step];
        const std::array<float, 4> costs{ 0, -d_parity[step], one, one - d_parity[step] };
#pragma GCC unroll 16
        for (int branch = 0; branch < 2 * states; ++branch) {
            const int state = branch / 2;
            const int fed = branch % 2;
            const int input = input_of(state, fed);
            visit(state,
                  next_state(state, fed),
                  input,
                  costs[2 * input + parity_of(state, fed)]);
        }
    };
    metrics none;
    none.fill(impossible);
    metrics at_rest = none;
    at_rest[0] = 0;

    d_forward.assign(count + tail_steps, at_rest);
    for (int step = 0; step + 1 < count; ++step) {
        metrics after = none;
        for_each_branch(step, [&](int state, int next, int /*input*/, float cost) {
            after[next] = std::max(after[next], d_forward[step][state] + cost);
        });
        d_forward[step + 1] = after;
    }

    decisions.resize(count);
    metrics backward = at_rest;
    for (int step = count + tail_steps - 1; step >= 0; --step) {
        metrics before = none;
        std::array<float, 2> best{ impossible, impossible };
        for_each_branch(step, [&](int state, int next, int input, float cost) {
            const float onward = cost + backward[next];
            before[state] = std::max(before[state], onward);
            best[input] = std::max(best[input], d_forward[step][state] + onward);
        });
        backward = before;
        if (step < count) {
            const float belief = best[0] - best[1];
            decisions[order[step]] = belief < 0 ? 1 : 0;
            d_extrinsic[order[step]] = extrinsic_gain * (belief - d_systematic[step]);
        }
    }
}

} // namespace gr::cellsync::lte
