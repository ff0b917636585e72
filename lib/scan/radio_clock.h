// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <optional>

namespace gr::cellsync {

/// Keeps a radio's time, and notices samples that it has lost. One driver reports a loss,
/// another only lets its time jump, a third does neither; and the time of Debian 12's
/// RTL-SDR module leaps at every buffer.
///
/// `wall_s` is the computer's clock. It is empty for a radio that waits for its reader.
class radio_clock
{
public:
    struct stamp {
        double start_s;    ///< of the first sample, from that of the first stream
        bool follows_loss; ///< within this stream
    };

    void begin_stream(double sample_rate, std::optional<double> wall_s);

    /// For a buffer of `count` samples that has just come.
    stamp take(double count,
               bool overflowed,
               std::optional<double> told_s,
               std::optional<double> wall_s);

private:
    std::optional<double> jump_s(double length_s, std::optional<double> told_s);
    double shortfall_s(double wall_s, double length_s, bool overflowed);

    double d_sample_rate = 1;
    double d_next_s = 0;
    std::optional<double> d_wall_zero_s;

    std::optional<double> d_told_next_s;
    double d_last_length_s = 0;
    bool d_tells_true_time = false;

    // How long samples take to arrive: at best, and at best in the present period.
    double d_least_lag_s = HUGE_VAL;
    double d_period_lag_s = HUGE_VAL;
    double d_period_end_s = 0;
};

} // namespace gr::cellsync
