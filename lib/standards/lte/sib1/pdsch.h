// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/sib1/control_region.h"
#include "standards/lte/sib1/grant.h"
#include "standards/lte/sib1/turbo_code.h"

/// The shared channel in SIB1's subframe: TS 36.212 5.3.2, TS 36.211 6.3 and 6.4.
namespace gr::cellsync::lte {

std::vector<element>
pdsch_elements(const cell_format& cell, const control_region& region, const grant& given);

dsp::gold_sequence pdsch_scrambling(int pci);

/// The block with its CRC.
bit_vector with_block_crc(bit_vector block);

/// `block` has the grant's size.
burst pdsch_burst(const cell_format& cell,
                  const control_region& region,
                  const grant& given,
                  const bit_vector& block);

/// Gathers the transmissions of one transport block, and decodes their sum.
class soft_block
{
public:
    explicit soft_block(int block_bits);

    /// Takes descrambled soft bits. Earlier ones fade, since the block may have changed.
    void add(span<const float> soft, int redundancy_version);

    /// Empty unless the decoder converges and the CRC is good.
    std::optional<bit_vector> decode();

private:
    int d_block_bits;
    turbo_code d_code;
    buffer<float> d_sums;
};

} // namespace gr::cellsync::lte
