// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::cellsync::utra {

constexpr double frame_s = 0.01; // TS 25.211 5, TS 25.221 5A.1

/// SIB3, which holds the identity, repeats within 1.28 s.
constexpr double identity_wait_s = 1.5;

/// Every carrier is a multiple of it, also those off the 200 kHz raster: TS 25.101 5.4.2
/// and 5.4.3, TS 25.102 5.4.2.
constexpr double grid_hz = 100e3;

} // namespace gr::cellsync::utra
