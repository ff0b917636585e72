// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/bch_code.h"

#include "dsp/bits.h"

#include <algorithm>

namespace gr::cellsync::utra {

namespace {

constexpr int crc_bits = 16;
constexpr int constraint_length = 9;
constexpr int uncoded_bits = block_bits + crc_bits + constraint_length - 1;

std::vector<unsigned> generators(bch_code::rate code_rate)
{
    if (code_rate == bch_code::rate::half)
        return { 0561, 0753 };
    return { 0557, 0663, 0711 };
}

} // namespace

void attach_crc(bit_vector& bits)
{
    const std::uint32_t parity = dsp::crc16(bits);
    for (int bit = 0; bit < crc_bits; ++bit)
        bits.push_back((parity >> bit) & 1U);
}

bch_code::bch_code(rate code_rate)
    : d_outputs(length(generators(code_rate))),
      d_code(constraint_length,
             generators(code_rate),
             dsp::convolutional_code::ending::zero_tail)
{
}

int bch_code::coded_bits() const { return d_outputs * uncoded_bits; }

bit_vector bch_code::encode(span<const std::uint8_t> block) const
{
    bit_vector bits(block.begin(), block.end());
    attach_crc(bits);
    bits.resize(uncoded_bits, 0);
    bit_vector coded;
    d_code.encode(bits, coded);
    return coded;
}

bool bch_code::decode(span<const float> soft, bit_vector& block)
{
    d_code.decode(soft, block);
    std::uint32_t parity = 0;
    for (int bit = 0; bit < crc_bits; ++bit)
        parity |= std::uint32_t{ block[block_bits + bit] } << bit;
    block.resize(block_bits);
    return parity == dsp::crc16(block) &&
           std::find(block.begin(), block.end(), 1) != block.end();
}

} // namespace gr::cellsync::utra
