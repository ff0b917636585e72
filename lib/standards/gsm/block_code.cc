// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/block_code.h"

#include "dsp/bits.h"

#include <boost/crc.hpp>

namespace gr::cellsync::gsm {

namespace {
constexpr int memory_bits = 4;
} // namespace

block_code::block_code(int parity_bits, std::uint64_t polynomial)
    : d_parity_bits(parity_bits),
      d_polynomial(polynomial),
      d_convolution(memory_bits + 1,
                    { 0b10011, 0b11011 },
                    dsp::convolutional_code::ending::zero_tail)
{
}

std::uint64_t block_code::parity_of(span<const std::uint8_t> data) const
{
    // A shorter register is the top of a long one.
    const int unused_bits = 64 - d_parity_bits;
    boost::crc_basic<64> remainder(d_polynomial << unused_bits);
    for (const std::uint8_t bit : data)
        remainder.process_bit(bit != 0);
    return ~remainder.checksum() >> unused_bits;
}

bit_vector block_code::encode(bit_vector data) const
{
    dsp::append_bits(data, parity_of(data), d_parity_bits);
    dsp::append_bits(data, 0, memory_bits);
    bit_vector coded;
    d_convolution.encode(data, coded);
    return coded;
}

bool block_code::decode(span<const float> soft, bit_vector& data)
{
    d_convolution.decode(soft, data);
    const int data_bits = length(data) - d_parity_bits - memory_bits;
    dsp::bit_reader rest(span<const std::uint8_t>(data).from(data_bits));
    const auto parity = static_cast<std::uint64_t>(rest.read_long(d_parity_bits));
    data.resize(data_bits);
    return parity == parity_of(data);
}

} // namespace gr::cellsync::gsm
