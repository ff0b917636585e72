// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>
#include <optional>

namespace gr::cellsync::lte {

/// The turbo code of TS 36.212 5.1.3.2, and its max-log-MAP decoder. Coded bits come in
/// threes (systematic, parity 1, parity 2), and the 12 tail bits last.
class turbo_code
{
public:
    static constexpr int tail_bits = 12;

    /// Throws std::invalid_argument for a size that system information cannot have.
    explicit turbo_code(int block_bits);

    bit_vector encode(span<const std::uint8_t> bits) const;

    /// `soft` is laid out as encode() writes; positive means 0, zero unknown, and the
    /// scale does not matter. Empty unless the two decoders come to agree on every bit.
    std::optional<bit_vector> decode(span<const float> soft);

private:
    static constexpr int states = 8;
    using metrics = std::array<float, states>;

    /// Runs one of the two decoders, and replaces d_extrinsic with what it has learned.
    void refine(span<const float> soft, int encoder, bit_vector& decisions);

    std::array<std::vector<int>, 2> d_orders; ///< in which each encoder reads the block
    buffer<float> d_extrinsic;
    buffer<float> d_systematic;
    buffer<float> d_parity;
    std::vector<metrics> d_forward;
};

} // namespace gr::cellsync::lte
