// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

/// The input at its full width, for a stage that needs more than its own rate holds.
/// Positions and frequencies are those of the stage's stream.
class wide_input
{
public:
    virtual ~wide_input() = default;

    /// The edges of the band that the input covers.
    virtual double low_hz() const = 0;
    virtual double high_hz() const = 0;

    /// Fills `out` from stream position `first` on, at `oversampling` times the stream's
    /// rate, with `center_hz` moved to 0. The level is the input's, and phase is
    /// continuous between calls. The band is flat to 0.42 of the new rate either side.
    /// The current dwell is held; what is not reads as zeros.
    virtual void fetch(int oversampling,
                       double center_hz,
                       std::int64_t first,
                       span<sample> out) const = 0;
};

} // namespace gr::cellsync
