// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/utra/bch_code.h"
#include "standards/wcdma/receiver/rake.h"

#include <optional>

namespace gr::cellsync::wcdma {

/// Decodes the BCH blocks in a run of P-CCPCH symbols.
class bch_reader
{
public:
    struct block {
        int frame; ///< its first, counted from the frame of symbol 0
        bit_vector bits;

        /// It fits the symbols so closely that its CRC cannot have held by chance.
        bool certain;
    };

    /// The blocks whose CRC holds, in order. `values` has one for each of `symbols`.
    std::vector<block> read(span<const sample> values, symbol_run symbols);

    /// The coded bits of the last block that was tried; positive means 0.
    span<const float> soft_bits() const { return d_soft; }

private:
    std::optional<block> decode(span<const sample> values, symbol_run symbols, int frame);

    utra::bch_code d_code{ utra::bch_code::rate::half };
    buffer<float> d_soft;
};

} // namespace gr::cellsync::wcdma
