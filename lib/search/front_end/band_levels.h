// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/band_memory.h"

namespace gr::cellsync {

/// The energy of a stretch of the input, in steps of about 100 kHz from the lowest
/// frequency up.
struct band_levels {
    std::vector<double> energies;
    double duration_s = 0;

    /// Of the blocks from `first` on.
    static band_levels of(const band_memory& band, std::int64_t first, scratch& memory);

    /// Joins a stretch of the same input to it.
    void add(const band_levels& more);
};

} // namespace gr::cellsync
