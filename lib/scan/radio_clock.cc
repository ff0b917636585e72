// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_clock.h"

#include "support/limits.h"

#include <algorithm>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double period_s = 1;
constexpr double least_shortfall_s = 0.1; // less may be the computer's own delay

} // namespace

void radio_clock::begin_stream(double sample_rate, std::optional<double> wall_s)
{
    d_sample_rate = sample_rate;
    d_told_next_s.reset();
    d_least_lag_s = d_period_lag_s = HUGE_VAL;
    if (!wall_s)
        return;
    d_wall_zero_s = d_wall_zero_s.value_or(*wall_s);
    // Never without a gap, for the timing of the last stream does not hold in this one.
    const double least_s = d_next_s > 0 ? d_next_s + 1e-3 : 0;
    d_next_s = std::max(least_s, *wall_s - *d_wall_zero_s);
    d_period_end_s = *wall_s + period_s;
}

radio_clock::stamp radio_clock::take(double count,
                                     bool overflowed,
                                     std::optional<double> told_s,
                                     std::optional<double> wall_s)
{
    const double length_s = count / d_sample_rate;
    const auto jump = jump_s(length_s, told_s);
    const double lost_s = jump     ? *jump
                          : wall_s ? shortfall_s(*wall_s, length_s, overflowed)
                                   : 0;
    const stamp first{ d_next_s + std::max(lost_s, 0.0), overflowed || lost_s != 0 };
    d_next_s = first.start_s + length_s;
    return first;
}

/// Empty when the driver's time says nothing.
std::optional<double> radio_clock::jump_s(double length_s, std::optional<double> told_s)
{
    const double last_length_s = std::exchange(d_last_length_s, length_s);
    const auto expected_s = std::exchange(
        d_told_next_s, told_s ? std::optional(*told_s + length_s) : std::nullopt);
    if (!told_s || !expected_s)
        return std::nullopt;
    const double jump = *told_s - *expected_s;
    const double rounding_s = 1.5 / d_sample_rate;
    if (std::abs(jump) < rounding_s) {
        d_tells_true_time = true;
        return 0;
    }
    const bool counts_bytes = std::abs(jump - last_length_s) < 2 * rounding_s;
    if (!d_tells_true_time && (counts_bytes || jump < 0))
        return std::nullopt;
    return jump;
}

/// Late samples catch up again, and lost ones do not.
double radio_clock::shortfall_s(double wall_s, double length_s, bool overflowed)
{
    const double lag_s = wall_s - d_wall_zero_s.value_or(0) - d_next_s - length_s;
    d_least_lag_s = std::min(d_least_lag_s + 1e-6 * widest_clock_ppm * length_s, lag_s);
    d_period_lag_s = std::min(d_period_lag_s, lag_s);
    if (!overflowed && wall_s < d_period_end_s)
        return 0;
    const double risen_s = (overflowed ? lag_s : d_period_lag_s) - d_least_lag_s;
    d_period_lag_s = HUGE_VAL;
    d_period_end_s = wall_s + period_s;
    return overflowed || risen_s > least_shortfall_s ? risen_s : 0;
}

} // namespace gr::cellsync
