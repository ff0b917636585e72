// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/bcch/bcch.h"

namespace gr::cellsync::gsm {

namespace {

/// Among the data bits of burst `coded_bit` mod 4: TS 45.003 4.1.4.
int interleaved(int coded_bit) { return 2 * (49 * coded_bit % 57) + coded_bit % 8 / 4; }

} // namespace

std::array<burst, block_bursts> bcch::encode(const octets& message,
                                             int training_code) const
{
    bit_vector bits;
    for (const std::uint8_t octet : message)
        for (int bit = 0; bit < 8; ++bit)
            bits.push_back((octet >> bit) & 1);
    const bit_vector coded = d_code.encode(std::move(bits));

    std::array<burst, block_bursts> bursts{};
    bursts.fill(normal_burst(training_code));
    for (int index = 0; index < length(coded); ++index)
        bursts[index % block_bursts][normal_format.place_of(interleaved(index))] =
            coded[index];
    return bursts;
}

void bcch::deinterleave(int burst_index, span<const float> soft, soft_block& block)
{
    for (int index = burst_index; index < length(block); index += block_bursts)
        block[index] = soft[normal_format.place_of(interleaved(index))];
}

std::optional<octets> bcch::decode(const soft_block& block)
{
    if (!d_code.decode(block, d_bits))
        return std::nullopt;
    octets message{};
    for (int index = 0; index < length(d_bits); ++index)
        message[index / 8] |= d_bits[index] << (index % 8);
    return message;
}

} // namespace gr::cellsync::gsm
