// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/stream_lag.h"

#include "support/limits.h"

#include <algorithm>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double learning_s = 2;
constexpr double draining_s = 0.25;

} // namespace

void stream_lag::observe(double now_s, double received_s)
{
    const double passed_s = now_s - std::exchange(d_last_s, now_s);
    if (received_s < learning_s && !d_loss_s) {
        d_usual_s = std::min(d_usual_s, std::max(0.0, now_s - d_zero_s - received_s));
        return;
    }
    // The radio's crystal may be slow; but samples never come sooner than they used to.
    d_usual_s = std::isinf(d_usual_s) ? 0 : d_usual_s;
    d_zero_s = std::min(d_zero_s + 1e-6 * widest_clock_ppm * passed_s,
                        now_s - received_s - d_usual_s);
}

void stream_lag::observe_loss(double now_s, double received_s)
{
    d_loss_s = now_s;
    d_zero_s = HUGE_VAL;
    observe(now_s, received_s);
}

std::optional<double> stream_lag::taken_s(double at_s) const
{
    if (d_loss_s && d_last_s < *d_loss_s + draining_s)
        return std::nullopt;
    return d_zero_s + at_s;
}

} // namespace gr::cellsync
