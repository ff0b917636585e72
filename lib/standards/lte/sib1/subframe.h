// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/gold.h"
#include "standards/lte/frame.h"
#include "standards/lte/pbch/mib.h"

/// What the channels that carry SIB1 have in common.
namespace gr::cellsync::lte {

constexpr int subframes_per_frame = slots_per_frame / 2;
constexpr int sib1_subframe = 5;          // of even frames: TS 36.331 5.2.1.2
constexpr std::uint32_t si_rnti = 0xFFFF; // TS 36.321 table 7.1-1

/// All that PSS, SSS and PBCH tell about the layout of a cell's subframes.
struct cell_format {
    int pci = 0;
    frame_layout layout;
    int ports = 1;
    mib fields;

    int n_rb() const { return fields.n_rb; }
    int subcarriers() const { return fields.n_rb * subcarriers_per_rb; }
    int symbols() const { return 2 * layout.symbols_per_slot(); }
};

/// A resource element of a subframe.
struct element {
    int symbol; ///< counted on through both slots
    int subcarrier;
};

/// One physical channel in one subframe, before precoding.
struct burst {
    std::vector<element> elements;
    buffer<sample> symbols;
};

/// Scrambles `coded`, repeated as needed, onto the elements as QPSK.
burst make_burst(std::vector<element> elements,
                 span<const std::uint8_t> coded,
                 dsp::gold_sequence scrambling);

} // namespace gr::cellsync::lte
