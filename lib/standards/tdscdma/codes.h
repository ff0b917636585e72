// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/frame.h"

#include <array>

namespace gr::cellsync::tdscdma {

/// Chip i of a code, counted from 1, is turned by j^i. That is certain for midambles. For
/// SYNC-DL and scrambling some sources have (-j)^i, so the receiver tries both.
enum class rotation { forward, backward };

/// j^count.
sample quarter_turns(int count);

using sync_chips = std::array<sample, sync_field.chips>;
sync_chips sync_dl(int group, rotation sense = rotation::forward);

/// TS0 has eight shifts of a cell's basic midamble. Shift 0 is m(1), the beacon's, whose
/// last `basic_midamble_chips` are the basic code: TS 25.221 5A.2.3.
constexpr int midamble_shifts = 8;
constexpr int basic_midamble_chips = 128;
using midamble_chips = std::array<sample, midamble_field.chips>;
midamble_chips midamble(int id, int shift = 0, rotation sense = rotation::forward);

/// The channelisation code, from 0, times the cell's scrambling code.
using symbol_chips = std::array<sample, spreading_factor>;
symbol_chips spreading_code(int id, int code, rotation sense = rotation::forward);

/// The multiplier of each channelisation code, in quarter turns. Unconfirmed, so the
/// receiver tries the others for the two codes of P-CCPCH.
constexpr std::array<int, spreading_factor> code_multipliers{ 2, 3, 0, 0, 1, 2, 2, 0,
                                                              3, 1, 0, 1, 3, 3, 1, 2 };

/// TS 25.223 5.2.1.1.
inline sample qpsk(unsigned first, unsigned second)
{
    return sample(0.5F, 0.5F) * sample(first != 0 ? -1 : 1, second != 0 ? -1 : 1);
}

/// A symbol's first bit as its real part and its second as the imaginary; positive for 0.
inline sample soft_bits(sample symbol) { return symbol * sample(1, -1); }

} // namespace gr::cellsync::tdscdma
