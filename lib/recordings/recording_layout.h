// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/sample_format.h"
#include "support/place.h"

#include <limits>

namespace gr::cellsync {

/// What can be known about a file of samples. Each source of knowledge fills in its part.
struct recording_facts {
    const sample_format* format = nullptr;
    std::optional<double> sample_rate = {};
    std::optional<double> center_hz = {};
    std::optional<double> utc_s = {}; ///< of the first sample
    std::optional<place> where = {};
};

/// Samples that lie side by side in a file. It is described relative to the first
/// capture, so that what overrides that one moves them all.
struct capture {
    std::uint64_t first_sample = 0;
    std::uint64_t bytes_before = 0; ///< all the bytes before it that are no samples
    double retuned_hz = 0;
    double rate_ratio = 1;
    double first_tick = 0; ///< the samples before it, counted at the first one's rate
    double lost_s = 0;     ///< all the time before it that has no samples
    std::optional<place> where;
    bool follows_break = false; ///< samples were lost before it, or it is retuned
};

/// What a header or a metadata file says.
struct recording_layout {
    static constexpr std::uint64_t no_end = std::numeric_limits<std::int64_t>::max();
    static constexpr int most_channels = 64;

    recording_facts facts;
    int channels = 1;               ///< their samples take turns
    std::vector<std::string> parts; ///< the names of its channels or variables
    float gain = 1;                 ///< brings its full scale to 1
    bool is_converted = false;      ///< its format is of our own making
    std::vector<capture> captures{ capture{} }; ///< in order; the first begins at 0
    std::uint64_t end_byte = no_end;
    std::vector<std::string> notes; ///< for the user
};

} // namespace gr::cellsync
