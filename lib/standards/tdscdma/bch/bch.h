// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/utra/bch_code.h"
#include "standards/tdscdma/frame.h"

namespace gr::cellsync::tdscdma {

/// P-CCPCH is the first two channelisation codes of TS0.
constexpr int pccpch_codes = 2;

/// A block's symbols are ordered by subframe, then code, then time; each has two bits.
constexpr int block_symbols = subframes_per_multiframe * pccpch_codes * symbols_per_burst;

/// The coding of a BCH block onto the P-CCPCH of one multiframe: TS 25.222 4.2.
class bch
{
public:
    bch();

    bit_vector encode(span<const std::uint8_t> block) const;

    /// `soft` is laid out as encode() writes; positive means 0. True when the CRC holds.
    bool decode(span<const float> soft, bit_vector& block);

    /// An upper bound on the probability that soft bits of these sizes, but with random
    /// signs, would fit some block as well as they fit this one.
    double chance_of_fit(span<const float> soft, span<const std::uint8_t> block) const;

private:
    struct channel_bit {
        int coded_index;
        bool inverted;
    };

    utra::bch_code d_code{ utra::bch_code::rate::third };
    std::vector<channel_bit> d_bits;
    buffer<float> d_coded;
};

} // namespace gr::cellsync::tdscdma
