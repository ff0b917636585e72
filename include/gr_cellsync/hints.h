// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <vector>

namespace gr::cellsync {

/// A cell that is known and not wanted, such as one of another operator.
struct excluded_cell {
    int id = 0;
    double frame_start = 0; ///< of any of its frames, in samples from the stream's start
    double clock_ppm = 0;

    /// Whether the search stays away from its timing, where the standard has a mask. That
    /// saves the work of finding it, and hides any cell that shares the timing.
    bool masked = false;
};

/// What is known beforehand. Each part narrows the search; all may be left empty.
struct search_hints {
    /// Only cells with these ids are reported.
    std::vector<int> neighbours;

    /// These are not reported. Unless masked, they are still found and subtracted.
    std::vector<excluded_cell> excluded;

    // For OFDM schemes
    std::optional<double> frame_start; ///< in samples from the start of the stream
    std::optional<int> antennas;
    std::optional<int> first_layer_group;
};

} // namespace gr::cellsync
