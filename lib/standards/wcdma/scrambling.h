// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/frame.h"

/// The primary scrambling codes: TS 25.213 5.2.2.
namespace gr::cellsync::wcdma {

/// Primary code n reads the sequence x this many chips further on than code n - 1.
constexpr int code_spacing = 16;

/// The two m-sequences as signs: `re` for the I branch and `im` for the Q branch. Either
/// part of chip i of code n is x[i + n * code_spacing] * y[i].
struct gold_parts {
    planar<const float> x;
    planar<const float> y;
};

gold_parts scrambling_parts();

/// The chips of one symbol, each of power 1.
void scrambling_chips(int code, int symbol, symbol_buffer& chips);

} // namespace gr::cellsync::wcdma
