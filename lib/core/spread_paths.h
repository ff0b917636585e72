// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/broken_ridge.h"

namespace gr::cellsync {

/// How far either side of the strongest path the others are taken in, in half chips. The
/// next shift of a cyclic code may lie at 16.
constexpr int spread_reach = 12;

/// An error of a drift from which on such paths may be the cause.
constexpr double spread_error_ppm = 3;

/// In columns per row.
struct spread_drift {
    double slope;
    double error;
};

/// Paths that lie side by side and fade have no peak to follow, but their centre moves
/// steadily. `rows` hold their power against the delay, out to `spread_reach`.
spread_drift drift_of_spread_paths(span<const float> rows, const ridge_rows& part);

} // namespace gr::cellsync
