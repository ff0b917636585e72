// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/findings.h"

namespace gr::cellsync::lte {

/// How much stronger a cell's pilots are `reach_hz` above its centre than below it.
struct band_tilt {
    double db;
    double reach_hz;
};

/// Compares slices of the carrier on either side. What lies beyond an edge of the input
/// is looked for at the other edge, where it would alias. Empty when the cell or the
/// input is too narrow, or the cell too weak.
std::optional<band_tilt>
measure_tilt(const dwell& input, const cell_track& track, int n_rb);

} // namespace gr::cellsync::lte
