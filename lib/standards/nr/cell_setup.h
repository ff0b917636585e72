// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "standards/nr/sib1/broadcast.h"

namespace gr::cellsync::nr {

/// A generated cell, with what its record leaves out filled in.
struct cell_setup {
    /// Throws std::invalid_argument for a cell that the standard does not allow.
    explicit cell_setup(const transmitter_config& settings);

    struct beam {
        int index;
        float gain; ///< 1 for the strongest
    };

    int pci;
    double frequency_hz; ///< 0 when it is not known: the symbols then have no phase term
    numerology spacing;
    std::vector<beam> beams;
    burst_pattern pattern;
    int period;   ///< in half-frames
    mib fields;   ///< in frame 0
    coreset area; ///< which the traffic fills too
    sib1 identity;
    sib1_broadcast::style sib1_style;
    double load;
};

} // namespace gr::cellsync::nr
