// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/control_coding.h"
#include "standards/lte/frame.h"
#include "standards/lte/pbch/mib.h"

namespace gr::cellsync::lte {

/// One cell's broadcast channel, from MIB to resource elements and back:
/// TS 36.212 5.3.1 and TS 36.211 6.6.
class pbch
{
public:
    static constexpr int slot = 1;
    static constexpr int symbols = 4;
    static constexpr int frames = 4; ///< that one block is spread over

    struct element {
        int symbol;
        int subcarrier; ///< among the central ones
    };

    struct block {
        mib fields;
        double fit; ///< the share of the soft bits' energy that the block explains
    };

    pbch();
    void select(int pci, frame_layout layout);

    /// The elements of one frame, in the order of their symbols.
    const std::vector<element>& elements() const { return d_elements; }

    /// The QPSK symbols of frame number `sfn`, before precoding.
    void modulate(mib fields, int ports, int sfn, span<sample> out);

    /// A run of this many blocks, from a frame number that is a multiple of its frames,
    /// differs only in known bits.
    static constexpr int run_blocks = 8;

    /// Decoding: clear, add any frames of a block or of such a run, and decode.
    void clear();
    /// `frame` counts from the start of the block or the run.
    void add_frame(span<const sample> soft_symbols, int frame);
    /// The first block. Empty unless its CRC is good for that many ports and it makes
    /// sense.
    std::optional<block> decode(int ports);

    /// Soft bits that go into one decision.
    static constexpr int coded_bits = 3 * (mib::bits + 16);

private:
    dsp::convolutional_code d_code;
    std::vector<int> d_order;
    std::vector<element> d_elements;
    bit_vector d_scrambling;
    /// Of the coded bits, from the first block.
    std::array<bit_vector, run_blocks> d_changes;
    bit_vector d_bits;
    bit_vector d_coded;
    std::array<float, coded_bits> d_soft{};
};

} // namespace gr::cellsync::lte
