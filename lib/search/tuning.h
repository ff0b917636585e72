// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>

namespace gr::cellsync {

/// Where in the whole input a stretch of it begins.
struct stream_origin {
    double first_sample = 0;
    double start_s = 0;
};

/// How a stream after the front end relates to the input.
struct tuning {
    double input_rate_hz = 0;
    double rate_hz = 0;
    double shift_hz = 0; ///< the input's frequency that became 0
    std::optional<double> center_hz = {};
    stream_origin origin = {};

    double input_samples_per_sample() const { return input_rate_hz / rate_hz; }
};

} // namespace gr::cellsync
