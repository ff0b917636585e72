// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "standards/gsm/frame.h"

namespace gr::cellsync::gsm {

/// `position` is the start of an FCCH burst, to some tens of bits. The SCH is one frame
/// later.
struct sync_candidate : finding {
    bool has_tone = true; ///< false when only the SCH's training bits were seen
};

/// `position` is the start of a frame in the dwell. It has a record when an SCH of this
/// dwell was decoded and the cell is beyond doubt.
struct found_cell : finding {
    int bsic = 0;
    int frame_number = 0;

    cell_key key() const { return { bsic, offset_hz }; }

    double position_of(std::int64_t frame) const
    {
        return position +
               static_cast<double>(frame - frame_number) * frame_samples * stretch();
    }
};

} // namespace gr::cellsync::gsm
