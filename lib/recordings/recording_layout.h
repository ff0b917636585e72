// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/sample_format.h"

#include <limits>

namespace gr::cellsync {

/// What must be known about a file of samples. Each source of knowledge fills in its
/// part.
struct recording_facts {
    const sample_format* format = nullptr;
    std::optional<double> sample_rate;
    std::optional<double> center_hz;
};

/// Samples that lie side by side in a file.
struct capture {
    std::uint64_t first_sample = 0;
    std::uint64_t bytes_before = 0; ///< all the bytes before it that are no samples
    double retuned_hz = 0;          ///< its centre, less that of the first capture
    bool follows_break = false;     ///< samples were lost before it, or it is retuned
};

/// What a header or a metadata file says.
struct recording_layout {
    static constexpr std::uint64_t no_end = std::numeric_limits<std::int64_t>::max();

    recording_facts facts;
    std::vector<capture> captures{ capture{} }; ///< in order; the first begins at 0
    std::uint64_t end_byte = no_end;
    std::vector<std::string> notes; ///< for the user
};

} // namespace gr::cellsync
