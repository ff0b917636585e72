// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace gr::cellsync {

/// A run of evenly spaced channels. A band with channels off its raster has several.
struct channel_run {
    int band;
    const char* duplex; ///< "FDD" or "TDD"
    double first_hz;
    double spacing_hz;
    int first_channel;
    int count;
};

/// Where the carriers of a standard can lie.
struct carrier_raster {
    double step_hz = 0; ///< between neighbouring points, or about that

    /// The points from one frequency to another, lowest first. Without it, they are the
    /// multiples of `step_hz`, and can be told from any one of them.
    std::function<std::vector<double>(double low_hz, double high_hz)> uneven_points = {};

    std::vector<double> points(double low_hz, double high_hz) const;

    /// Empty when none lies within a step.
    std::optional<double> nearest(double frequency_hz) const;
};

} // namespace gr::cellsync
