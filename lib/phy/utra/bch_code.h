// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/convolutional.h"

/// What W-CDMA (UTRA FDD) and TD-SCDMA (UTRA TDD) share. Clauses are those of TS 25.212;
/// TS 25.222 has the same steps.
namespace gr::cellsync::utra {

/// One block of the broadcast channel takes two frames, and starts in an even one.
constexpr int block_bits = 246;
constexpr int frames_per_block = 2;
constexpr int sfn_period = 4096;

/// Appends the CRC-16 of `bits`, lowest coefficient first: 4.2.1.
void attach_crc(bit_vector& bits);

/// The CRC, the tail and the convolutional code of a BCH block: 4.2.1 and 4.2.3.1.
class bch_code
{
public:
    enum class rate { half, third };

    explicit bch_code(rate code_rate);

    /// 540 or 810.
    int coded_bits() const;

    bit_vector encode(span<const std::uint8_t> block) const;

    /// Decodes coded_bits() values, of which a positive one means 0 and zero unknown.
    /// True when the CRC holds and the block is not all zeros, which silence decodes to.
    bool decode(span<const float> soft, bit_vector& block);

private:
    int d_outputs;
    dsp::convolutional_code d_code;
};

} // namespace gr::cellsync::utra
