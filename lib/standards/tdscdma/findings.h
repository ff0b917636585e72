// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "standards/tdscdma/codes.h"

namespace gr::cellsync::tdscdma {

/// A SYNC-DL. `position` is the first chip of one near the dwell's middle, and
/// `conjugated` says that its chips turn backwards.
struct dwpts_peak : finding {
    int group = 0;
};

/// A cell that its midamble has confirmed. `position` is the first subframe start in the
/// dwell.
struct found_cell : finding {
    int id = 0;

    /// How SYNC-DL turns, when the midamble turns forward.
    rotation sync_rotation = rotation::forward;

    timed_key key() const
    {
        return { { id, offset_hz }, position, subframe_samples * stretch() };
    }

    /// A tag from elsewhere may describe none.
    bool is_valid() const { return record && id >= 0 && id < cell_ids; }
};

struct phased_cell : found_cell {
    /// For each subframe of the cell's track, the SYNC-DL channel times the conjugate of
    /// the midamble channel. Their mean power is 1.
    std::vector<sample> phases;
};

/// When the record has a `sequence`, `position` is the start of that multiframe.
struct tracked_cell : phased_cell {
    /// The trellis state, from 1 to 8, of the last phase; 0 when there are too few.
    int last_state = 0;
};

} // namespace gr::cellsync::tdscdma
