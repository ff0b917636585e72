// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/frame.h"

/// The codes of the synchronisation channel, without their factor 1 + j: TS 25.213 5.2.3.
namespace gr::cellsync::wcdma {

/// Each code is 16 pieces of 16 chips: an inner sequence, times one sign per piece.
constexpr int piece_chips = 16;
constexpr int code_pieces = symbol_chips / piece_chips;
constexpr int secondary_codes = 16;

using sign_sequence = std::array<float, 16>;

/// The secondary codes have the same inner sequence with its second half negated.
constexpr sign_sequence primary_inner{ 1, 1,  1, 1,  1, 1,  -1, -1,
                                       1, -1, 1, -1, 1, -1, -1, 1 };
constexpr sign_sequence primary_outer{ 1, 1, 1, -1, -1, 1,  -1, -1,
                                       1, 1, 1, -1, 1,  -1, 1,  1 };

/// The signs of secondary code k are these, times row k of the Hadamard matrix.
constexpr sign_sequence secondary_envelope{ 1, 1,  1, -1, 1,  1,  -1, -1,
                                            1, -1, 1, -1, -1, -1, -1, -1 };

using sync_code = std::array<float, symbol_chips>;

const sync_code& primary_sync_code();

/// `index` is 0 to 15, one less than the standard's number.
const sync_code& secondary_sync_code(int index);

/// The index of the secondary code that a group sends in a slot: table 4.
int secondary_index(int group, int slot);

} // namespace gr::cellsync::wcdma
