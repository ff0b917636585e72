// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>

namespace gr::cellsync::nr {

/// A match with one of the PSS, in a dwell.
struct pss_peak {
    double position = 0; ///< where its prefix ends
    double offset = 0;   ///< in subcarrier spacings
    int root = 0;
    double level = 0; ///< of one block, over the noise
    double score = 0; ///< over the threshold

    /// Set when it is the sum of several bursts: their drift.
    std::optional<double> clock_ppm = {};
};

} // namespace gr::cellsync::nr
