// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/bits.h"

namespace gr::cellsync::eutra {

constexpr int transport_crc_bits = 24;

/// gCRC24A of TS 36.212 5.1.1.
inline std::uint32_t transport_crc(span<const std::uint8_t> bits)
{
    return dsp::crc(bits, transport_crc_bits, 0x864CFB);
}

} // namespace gr::cellsync::eutra
