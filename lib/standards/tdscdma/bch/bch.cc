// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/bch/bch.h"

#include "phy/utra/interleavers.h"

#include <array>
#include <cmath>

namespace gr::cellsync::tdscdma {

// The clauses name the steps. Their details here are unconfirmed: see docs/tdscdma.md.
namespace {

constexpr int burst_bits = 2 * symbols_per_burst;
constexpr int subframe_bits = pccpch_codes * burst_bits;
constexpr int frame_bits = subframes_per_frame * subframe_bits;

/// The bits of a frame that puncturing keeps: 4.2.7.
std::vector<int> rate_match(span<const int> bits, int frame)
{
    constexpr std::array<int, utra::frames_per_block> first_errors{ 1, 319 };
    int error = first_errors[frame];
    std::vector<int> kept;
    for (const int bit : bits) {
        error -= 2 * (length(bits) - frame_bits);
        if (error <= 0)
            error += 2 * length(bits);
        else
            kept.push_back(bit);
    }
    return kept;
}

/// 4.2.9.
bit_vector bit_scrambler()
{
    bit_vector bits(frame_bits);
    bits[0] = 1;
    for (int k = 1; k < frame_bits; ++k)
        for (const int delay : { 11, 13, 14, 16 })
            if (k >= delay)
                bits[k] ^= bits[k - delay];
    return bits;
}

/// The codes take a subframe's bits in turn, and the second fills backwards: 4.2.12.
int place_in_subframe(int bit)
{
    return bit % 2 == 0 ? bit / 2 : subframe_bits - 1 - bit / 2;
}

} // namespace

bch::bch() : d_bits(std::size_t{ utra::frames_per_block } * frame_bits)
{
    const std::vector<int> first = utra::first_interleaver(d_code.coded_bits());
    const std::vector<int> second = utra::second_interleaver(frame_bits);
    const bit_vector scrambler = bit_scrambler();
    const std::size_t per_frame = first.size() / utra::frames_per_block;
    for (int frame = 0; frame < utra::frames_per_block; ++frame) {
        const auto kept = rate_match({ &first[frame * per_frame], per_frame }, frame);
        for (int k = 0; k < frame_bits; ++k) {
            const int bit = k % subframe_bits;
            d_bits[frame * frame_bits + k - bit + place_in_subframe(bit)] = {
                kept[second[k]], scrambler[second[k]] != 0
            };
        }
    }
}

bit_vector bch::encode(span<const std::uint8_t> block) const
{
    const bit_vector coded = d_code.encode(block);
    bit_vector sent;
    for (const channel_bit& bit : d_bits)
        sent.push_back(coded[bit.coded_index] ^ (bit.inverted ? 1 : 0));
    return sent;
}

bool bch::decode(span<const float> soft, bit_vector& block)
{
    d_coded.assign(d_code.coded_bits(), 0);
    for (std::size_t k = 0; k < d_bits.size(); ++k)
        d_coded[d_bits[k].coded_index] = d_bits[k].inverted ? -soft[k] : soft[k];
    return d_code.decode(d_coded, block);
}

double bch::chance_of_fit(span<const float> soft, span<const std::uint8_t> block) const
{
    const bit_vector sent = encode(block);
    double total = 0;
    double against = 0;
    for (std::size_t k = 0; k < sent.size(); ++k) {
        total += std::abs(soft[k]);
        if ((soft[k] < 0) != (sent[k] != 0))
            against += std::abs(soft[k]);
    }
    if (!(total > 0))
        return 1;

    // Chernoff's bound, times the number of blocks. Any slope gives a bound; this one is
    // about the best where a block only just decodes.
    const double slope = 3 * length(soft) / total;
    double log_chance = utra::block_bits * std::log(2.0) + slope * against;
    for (const float value : soft)
        log_chance += std::log((1 + std::exp(-slope * std::abs(value))) / 2);
    return std::exp(std::min(0.0, log_chance));
}

} // namespace gr::cellsync::tdscdma
