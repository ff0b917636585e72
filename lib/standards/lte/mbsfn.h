// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/frame.h"

#include <array>

namespace gr::cellsync::lte {

/// Such a subframe carries the cell's pilots in this many symbols: TS 36.211 6.10.1.
constexpr int mbsfn_unicast_symbols = 2;
constexpr int every_mbsfn_subframe = 0b111111;

/// The bit of `oneFrame` (TS 36.331 6.3.7) that makes a slot's subframe an MBSFN
/// subframe; 0 for those that never are.
inline int mbsfn_bit(frame_layout layout, int slot)
{
    constexpr std::array fdd{ 0, 32, 16, 8, 0, 0, 4, 2, 1, 0 };
    constexpr std::array tdd{ 0, 0, 0, 32, 16, 0, 0, 8, 4, 2 };
    return (layout.tdd ? tdd : fdd)[dsp::wrap(slot, slots_per_frame) / 2];
}

} // namespace gr::cellsync::lte
