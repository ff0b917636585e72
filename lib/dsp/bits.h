// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Appends the low `width` bits of `value`, most significant first.
void append_bits(bit_vector& bits, std::uint64_t value, int width);

/// Reads fields, most significant bit first. Past the end it gives zeros and remembers,
/// so that a parser checks once, when it has finished.
class bit_reader
{
public:
    explicit bit_reader(span<const std::uint8_t> bits) : d_bits(bits) {}

    /// `width` is 0 to 31.
    int read(int width) { return static_cast<int>(read_long(width)); }
    /// `width` is 0 to 63.
    std::int64_t read_long(int width);
    bool read_flag() { return read(1) != 0; }
    void skip(int width);
    int remaining() const { return length(d_bits); }
    bool overrun() const { return d_overrun; }

private:
    span<const std::uint8_t> d_bits;
    bool d_overrun = false;
};

/// The CRC register after `bits`, started at zero and not inverted.
std::uint32_t crc(span<const std::uint8_t> bits, int width, std::uint32_t polynomial);

/// gCRC16 of TS 36.212 5.1.1 and TS 25.212 4.2.1.1.
inline std::uint32_t crc16(span<const std::uint8_t> bits)
{
    return crc(bits, 16, 0x1021);
}

} // namespace gr::cellsync::dsp
