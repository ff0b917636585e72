// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/bits.h"

namespace gr::cellsync::dsp {

void append_bits(bit_vector& bits, std::uint64_t value, int width)
{
    for (int bit = width - 1; bit >= 0; --bit)
        bits.push_back((value >> bit) & 1U);
}

std::int64_t bit_reader::read_long(int width)
{
    std::int64_t value = 0;
    if (width <= remaining())
        for (const std::uint8_t bit : d_bits.first(width))
            value = 2 * value + bit;
    skip(width);
    return value;
}

void bit_reader::skip(int width)
{
    d_overrun = d_overrun || width > remaining();
    d_bits = d_bits.from(std::min(width, remaining()));
}

// Boost.CRC fixes the width when compiling and prefers bytes; these blocks are neither.
std::uint32_t crc(span<const std::uint8_t> bits, int width, std::uint32_t polynomial)
{
    std::uint32_t state = 0;
    for (const std::uint8_t bit : bits) {
        const bool feedback = (((state >> (width - 1)) ^ bit) & 1U) != 0;
        state = (state << 1) ^ (feedback ? polynomial : 0);
    }
    return state & (~0U >> (32 - width));
}

} // namespace gr::cellsync::dsp
