// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pbch/burst_survey.h"
#include "standards/nr/pbch/carrier_choice.h"

namespace gr::cellsync::nr {

struct measured_drift {
    estimate ppm;
    /// Enough bursts lie on one line. Otherwise, it may be a step from lost samples.
    bool is_proven = false;
};

/// Measures the drift of one beam's timing, over several dwells if one has too few
/// bursts.
class burst_line
{
public:
    /// `own` are a dwell's blocks of one beam, in the order of time: one at least.
    std::optional<measured_drift>
    add(span<const heard_block> own, const dwell& input, double rate_hz);

private:
    struct arrival {
        double position = 0; ///< in the stream
        double error = 0;
        double power = 0;
    };

    int d_index = 0;
    std::vector<arrival> d_arrivals;
};

/// How one beam's blocks in a dwell break off, when they are clear and steady.
struct burst_breaks {
    bool jumps = false;      ///< one comes early
    bool is_cut_off = false; ///< they are missing at an end
};
burst_breaks breaks_in(span<const heard_block> own, const dwell& input, double rate_hz);

} // namespace gr::cellsync::nr
