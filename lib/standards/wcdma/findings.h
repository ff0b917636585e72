// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "standards/wcdma/frame.h"

namespace gr::cellsync::wcdma {

/// From step 1. `position` is the first slot start in the dwell.
struct slot_timing : finding {
    int firm_after_frames = 0; ///< 0 when the decision never was
};

/// From step 2. `position` is the first frame start in the dwell.
struct frame_timing : finding {
    int group = 0;
};

/// From step 3, with the same `position`. One without a record is only to be subtracted.
struct found_cell : finding {
    int scrambling_code = 0;
    int antennas = 1;
    std::vector<int> finger_delays; ///< in samples, strongest first

    timed_key key() const
    {
        return { { scrambling_code, offset_hz }, position, frame_samples * stretch() };
    }
};

} // namespace gr::cellsync::wcdma
