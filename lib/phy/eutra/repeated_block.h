// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/control_coding.h"

namespace gr::cellsync::eutra {

/// A block in the tail-biting code, whose circular buffer is sent round and round:
/// TS 36.212 5.1.3.1 and 5.1.4.2. Scrambling is given as signs, +1 for a 0.
class repeated_block
{
public:
    /// With its CRC.
    explicit repeated_block(int block_bits);

    /// The length of the circular buffer.
    int size() const { return length(d_order); }

    /// The QPSK symbols of the bits that are sent from place `first` on, which are as
    /// many as `scrambling` has signs.
    buffer<sample> modulate(span<const std::uint8_t> block,
                            int first,
                            span<const float> scrambling) const;

    /// Adds such bits, as received, to the circular buffer `sums`.
    static void
    add(span<const float> soft, int first, const float* scrambling, span<float> sums);

    /// Writes the likeliest block, and returns the share of the sums' energy that it
    /// explains.
    double decode(span<const float> sums, bit_vector& block);

private:
    dsp::convolutional_code d_code;
    std::vector<int> d_order;
    buffer<float> d_soft;
    bit_vector d_coded;
};

/// `count` bits of the Gold sequence as signs, from bit `first` on.
buffer<float> scrambling_signs(std::uint32_t c_init, int first, int count);

} // namespace gr::cellsync::eutra
