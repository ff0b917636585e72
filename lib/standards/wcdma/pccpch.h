// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/frame.h"

/// The P-CCPCH, which carries the BCH: 5.3.3.3.
namespace gr::cellsync::wcdma {

/// It is silent in the first symbol of each slot, where the SCH is sent.
constexpr bool carries_bch(int symbol) { return symbol % slot_symbols != 0; }

constexpr int bch_frame_bits = 2 * (frame_symbols - frame_slots);

/// The symbol, from the start of a block, that carries bit `index` of those on the air.
/// Even bits go on I and odd ones on Q.
constexpr int symbol_of_bit(int index)
{
    constexpr int per_slot = slot_symbols - 1;
    return index / 2 / per_slot * slot_symbols + 1 + index / 2 % per_slot;
}

/// Which coded bit each bit on the air is, after both interleavers.
const std::vector<int>& bch_air_order();

/// STTD codes symbols in pairs, across the silent ones. This is the distance to a
/// symbol's partner, and 0 for the last of a frame, which has none: 5.3.3.3.1.
constexpr int sttd_partner(int symbol)
{
    const int place = dsp::wrap(symbol, frame_symbols);
    if (!carries_bch(place) || place == frame_symbols - 1)
        return 0;
    const int step = (place - place / slot_symbols) % 2 != 0 ? 1 : -1;
    return carries_bch(place + step) ? step : 2 * step;
}

/// What antenna 2 sends, from what antenna 1 sends at that distance.
inline sample sttd_symbol(sample partner, int distance)
{
    return distance == 0  ? partner
           : distance > 0 ? -std::conj(partner)
                          : std::conj(partner);
}

/// One symbol of the CPICH and the P-CCPCH, spread and scrambled.
void spread_common_channels(const symbol_buffer& code,
                            sample pilot,
                            sample broadcast,
                            symbol_buffer& chips);

} // namespace gr::cellsync::wcdma
