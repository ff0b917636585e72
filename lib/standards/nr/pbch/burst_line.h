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
    };

    int d_index = 0;
    std::vector<arrival> d_arrivals;
};

} // namespace gr::cellsync::nr
