// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/frame.h"

#include <array>

/// The codes' bits, first chip in the top bit; a one is +1.
namespace gr::cellsync::tdscdma {

extern const std::array<std::uint64_t, groups> sync_dl_bits;
extern const std::array<std::array<std::uint64_t, 2>, cell_ids> basic_midamble_bits;
extern const std::array<std::uint16_t, cell_ids> scrambling_bits;

} // namespace gr::cellsync::tdscdma
