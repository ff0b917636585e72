// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

/// The 1.28 Mchip/s option of UTRA TDD. Its time structure is in TS 25.221 5A.1.
namespace gr::cellsync::tdscdma {

constexpr double chip_rate_hz = 1.28e6;
constexpr int samples_per_chip = 2;
constexpr double rate_hz = samples_per_chip * chip_rate_hz;
constexpr double carrier_spacing_hz = 1.6e6;

constexpr int subframe_chips = 6400;
constexpr int subframe_samples = samples_per_chip * subframe_chips;
constexpr int subframes_per_frame = 2;
constexpr int subframes_per_multiframe = 4;

constexpr int groups = 32; // TS 25.223 8.3
constexpr int cells_per_group = 4;
constexpr int cell_ids = groups * cells_per_group;

/// A run of chips, counted from the start of a subframe.
struct field {
    int first;
    int chips;

    constexpr int end() const { return first + chips; }
    constexpr double middle() const { return first + (chips - 1) / 2.0; }
};

/// TS0's burst: data, the midamble, and data again.
constexpr field burst_field{ 0, 848 };
constexpr field midamble_field{ 352, 144 };
constexpr field sync_field{ 896, 64 };

constexpr int slots = 7;
constexpr int slot_start(int slot) { return slot == 0 ? 0 : 1216 + 864 * (slot - 1); }

constexpr int spreading_factor = 16;
constexpr int symbols_per_burst = 44;

/// The first chip of a burst's data symbol.
constexpr int symbol_start(int symbol)
{
    const int start = symbol * spreading_factor;
    return start < midamble_field.first ? start : start + midamble_field.chips;
}

/// How far an echo may lie from the strongest path, in samples. TS 25.102 B.2 has 12 us.
constexpr int echo_reach = 40;

} // namespace gr::cellsync::tdscdma
