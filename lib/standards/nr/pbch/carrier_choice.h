// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/frame.h"

#include <optional>

namespace gr::cellsync::nr {

struct estimate {
    double value = 0;
    double error = 0; ///< standard
};

/// What a cell has shown of the frequency of its blocks.
struct carrier_evidence {
    double seen_hz = 0; ///< by the receiver's crystal
    double max_clock_ppm = 0;
    std::optional<estimate> clock_ppm; ///< from the drift
    estimate rotation_hz;              ///< minus the frequency, modulo the symbols' rate
    bool is_clock_proven = false;      ///< lost samples cannot have made it
    double input_rate_hz = 0; ///< by which an alias is moved; 0 when it is not known
};

struct carrier {
    double frequency_hz = 0;
    bool fits_rotation = false; ///< generators often leave out the phase of the symbols
    bool fits_drift = false;    ///< or none has been measured
    double folded_hz = 0;       ///< what an alias has lost: one input rate, up or down
};

/// The one frequency that the evidence leaves: a point of the synchronisation raster if
/// one fits, else one whose alias fits, and else any NR-ARFCN. Empty when none fits, or
/// several do. A clock that is neither proven nor nil counts only for a raster point that
/// the rotation fits too.
std::optional<carrier> choose_carrier(const carrier_evidence& seen,
                                      const numerology& spacing);

} // namespace gr::cellsync::nr
