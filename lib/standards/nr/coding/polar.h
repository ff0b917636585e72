// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

namespace gr::cellsync::nr {

/// The downlink's polar code of length 512, with its CRC: TS 38.212 5.3.1 and 5.4.1.
/// Soft values are positive for a 0.
class polar_code
{
public:
    static constexpr int size = 512;
    static constexpr int list_size = 8;
    static constexpr int crc_bits = 24;
    using word = std::array<std::uint8_t, size>;
    using soft_word = std::array<float, size>;

    /// `bits` go in, the CRC among them. `sent` come out: 432, or at least 512.
    polar_code(int bits, int sent);

    word encode(span<const std::uint8_t> bits) const;

    /// Which bit of the word is sent as the nth.
    int source_of(int n) const { return d_sources[n]; }
    int sent() const { return length(d_sources); }

    /// What a list decoder is left with, the likeliest first.
    std::vector<bit_vector> decode(const soft_word& soft) const;

private:
    std::vector<int> d_places; ///< of each input bit, before the transform
    std::vector<int> d_sources;
    std::array<int, size + 1> d_free_before{}; ///< how many places below each are used
};

/// gCRC24C of TS 38.212 5.1.
std::uint32_t crc24c(span<const std::uint8_t> bits);

} // namespace gr::cellsync::nr
