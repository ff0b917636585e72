// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/block_code.h"
#include "standards/gsm/bursts.h"

#include <optional>

namespace gr::cellsync::gsm {

using octets = std::array<std::uint8_t, 23>;

/// The broadcast control channel: TS 45.003 4.4 and 4.1.
class bcch
{
public:
    /// Positive means 0, and zero unknown.
    using soft_block =
        std::array<float, std::size_t{ block_bursts } * normal_format.data_bits>;

    std::array<burst, block_bursts> encode(const octets& message,
                                           int training_code) const;

    /// Puts the soft bits of a whole burst in their places.
    static void deinterleave(int burst_index, span<const float> soft, soft_block& block);

    /// Empty when the parity is wrong.
    std::optional<octets> decode(const soft_block& block);

private:
    block_code d_code{ 40, 0x0004820009 }; // a Fire code
    bit_vector d_bits;
};

} // namespace gr::cellsync::gsm
