// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"

#include <array>

/// W-CDMA (UTRA FDD). Clauses are those of TS 25.211 unless another is named.
namespace gr::cellsync::wcdma {

// 5, with the spreading factor of the common channels
constexpr double chip_rate_hz = 3.84e6;
constexpr int symbol_chips = 256;
constexpr int slot_symbols = 10;
constexpr int frame_slots = 15;
constexpr int frame_symbols = frame_slots * slot_symbols;
constexpr int slot_chips = slot_symbols * symbol_chips;
constexpr int frame_chips = frame_slots * slot_chips;
constexpr double symbol_rate_hz = chip_rate_hz / symbol_chips;

// The stages take two samples per chip.
constexpr double rate_hz = 2 * chip_rate_hz;
constexpr int symbol_samples = 2 * symbol_chips;
constexpr int slot_samples = 2 * slot_chips;
constexpr int frame_samples = 2 * frame_chips;

/// 100 ms always holds a whole MIB block. It is five blocks, and SIBs repeat at powers of
/// two, so no SIB falls on the edge of a dwell every time.
constexpr int dwell_frames = 10;

// TS 25.213 5.2.2
constexpr int code_groups = 64;
constexpr int codes_per_group = 8;
constexpr int primary_codes = code_groups * codes_per_group;

/// The CPICH's usual share of a fully loaded cell's power: TS 25.101 C.3.
constexpr double pilot_share = 0.1;

/// Every CPICH symbol of antenna 1, and the phase of the SCH: 5.3.3.1.
constexpr sample pilot_symbol{ 0.70710678F, 0.70710678F };

/// What antenna 2 multiplies it by: + - - +, from the start of each frame. Here and
/// elsewhere, symbols are counted from the start of any frame, in either direction.
constexpr float second_pilot_sign(int symbol)
{
    return ((dsp::wrap(symbol, frame_symbols) + 1) & 2) != 0 ? -1 : 1;
}

/// Complex values with their real and imaginary parts apart, which vectorises best.
template <class T>
struct planar {
    T* re;
    T* im;
};

/// The chips of one symbol.
struct symbol_buffer {
    alignas(64) std::array<float, symbol_chips> re;
    alignas(64) std::array<float, symbol_chips> im;
};

} // namespace gr::cellsync::wcdma
