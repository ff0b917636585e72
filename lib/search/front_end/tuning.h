// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>

namespace gr::cellsync {

/// The front end works in blocks, and so runs up to this far ahead of a dwell's end.
constexpr double front_end_lead_s = 0.008;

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

    bool changes_nothing() const { return rate_hz == input_rate_hz && shift_hz == 0; }
    double input_samples_per_sample() const { return input_rate_hz / rate_hz; }

    /// A position in the stream, as the whole input counts it.
    double input_position(double position) const
    {
        return origin.first_sample + position * input_samples_per_sample();
    }
    double input_time_s(std::int64_t position) const
    {
        return origin.start_s + static_cast<double>(position) / rate_hz;
    }
};

} // namespace gr::cellsync
