// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"

namespace gr::cellsync::ofdm {

/// A synchronisation symbol. `position` is that of one near the dwell's middle.
struct symbol_timing : finding {
    int primary = 0;      ///< the P-SCH number; 0 without a P-SCH
    int prefix_index = 0; ///< which of a scheme's prefixes, when it gave the timing
};

/// A cell's frames. `position` is the start of one.
struct frame_timing : finding {
    int cell_number = 0;  ///< from the group and the P-SCH number
    int layout_index = 0; ///< which of the format's frame layouts

    cell_key key() const { return { cell_number, offset_hz }; }
};

} // namespace gr::cellsync::ofdm
