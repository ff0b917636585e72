// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_layout.h"
#include "support/utc.h"

namespace gr::cellsync {

/// A capture as a file describes it. What it leaves out stays as it was.
struct stated_capture {
    std::uint64_t first_sample = 0;
    std::uint64_t bytes_before = 0;
    std::optional<double> center_hz;
    std::optional<double> sample_rate;
    std::optional<double> radio_index; ///< the radio's own count of its first sample
    std::optional<stated_time> time;
    std::optional<place> where;
};

/// Sets the layout's captures and the facts of the first, and finds the breaks between
/// them. They must be in order. `given_rate` overrides the first one's rate.
void set_captures(const std::vector<stated_capture>& stated,
                  std::optional<double> given_rate,
                  recording_layout& layout);

} // namespace gr::cellsync
