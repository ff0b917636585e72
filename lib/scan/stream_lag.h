// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <optional>

namespace gr::cellsync {

/// How old a radio's samples may be when they reach a block, by the computer's clock.
///
/// No sample was taken earlier than the start of the flowgraph plus the length of those
/// before it. That holds however late a driver is, even if it always was.
class stream_lag
{
public:
    explicit stream_lag(double start_s) : d_zero_s(start_s), d_last_s(start_s) {}

    /// At `now_s`, the length of all that has arrived is `received_s`.
    void observe(double now_s, double received_s);

    /// Likewise, when the radio has just said that it lost an unknown number of samples.
    void observe_loss(double now_s, double received_s);

    /// The earliest time at which the sample `at_s` into the stream can have been taken.
    /// Empty for a moment after a loss, until what had queued up has been read.
    std::optional<double> taken_s(double at_s) const;

private:
    double d_zero_s;
    double d_last_s;
    double d_usual_s =
        HUGE_VAL; ///< the least lag at the start, when nothing was lost yet
    std::optional<double> d_loss_s;
};

} // namespace gr::cellsync
