// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/repeated_block.h"
#include "standards/nbiot/npbch/mib.h"

namespace gr::cellsync::nbiot {

/// One cell's broadcast channel: TS 36.211 10.2.4 and TS 36.212 6.4.1. A MIB-NB is cut
/// into eight parts, and each is sent in eight frames in a row.
class npbch
{
public:
    static constexpr int element_count = 100;
    static constexpr int parts = mib::frames / nsss_period;
    static constexpr int block_bits = mib::bits + 16;
    using soft_block = std::array<float, std::size_t{ 3 } * block_bits>;

    /// What a cell sends, and how.
    struct content {
        bit_vector block; ///< a MIB-NB
        int ports = 1;
        bool is_rotated = true;
    };

    explicit npbch(int id);

    span<const int> elements() const { return d_elements; }

    /// What each element is turned by in that frame, against interference that repeats.
    /// The first transmitters did without.
    span<const sample> rotation(int frame) const;

    /// Writes what one port sends in the frame of that number, which the block is given.
    void modulate(content sent, int port, std::int64_t number, subframe_grid& grid) const;

    /// Adds a frame's soft bits, taken to be of that part.
    void add(span<const float> soft, int part, soft_block& sums) const;

    /// Empty unless the CRC is good, and the block so like the sums that noise would make
    /// such a one with at most that probability.
    std::optional<bit_vector>
    decode(const soft_block& sums, int ports, double false_alarm_probability);

private:
    eutra::repeated_block d_code;
    std::vector<int> d_elements;
    buffer<float> d_scrambling;
    buffer<sample> d_rotations;
    bit_vector d_bits;
};

} // namespace gr::cellsync::nbiot
