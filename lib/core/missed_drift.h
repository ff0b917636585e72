// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <optional>

namespace gr::cellsync {

/// A straight course through rows of powers. Columns count from the middle one.
struct missed_drift {
    int row;    ///< in which it meets the track
    int column; ///< there
    double columns_per_row;
};

/// `rows` hold a signal's power against its delay from a track, `width` values each, at
/// even steps in time. A clock beyond those searched makes the signal cross the track,
/// and it then seems to stand still for a few rows. This gives the course that holds
/// clearly more of it than the track does, if there is one.
std::optional<missed_drift> find_missed_drift(span<const float> rows, int width);

} // namespace gr::cellsync
