// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/convolutional.h"

namespace gr::cellsync::gsm {

/// Parity bits, then the convolutional code that the control channels share: TS 45.003
/// 4.1.2, 4.1.3 and 4.7.
class block_code
{
public:
    /// Two words differ in at least this many coded bits.
    static constexpr int free_distance = 7;

    /// `polynomial` is without its highest term.
    block_code(int parity_bits, std::uint64_t polynomial);

    bit_vector encode(bit_vector data) const;

    /// In `soft`, positive means 0. Returns whether the parity is right.
    bool decode(span<const float> soft, bit_vector& data);

private:
    std::uint64_t parity_of(span<const std::uint8_t> data) const;

    int d_parity_bits;
    std::uint64_t d_polynomial;
    dsp::convolutional_code d_convolution;
};

} // namespace gr::cellsync::gsm
