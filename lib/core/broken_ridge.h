// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <vector>

namespace gr::cellsync {

/// Rows of a ridge through which one line may be drawn.
struct ridge_rows {
    int first = 0;
    int end = 0;
    int clear_rows = 0; ///< of those, how many show the ridge

    /// That of the scatter about the line.
    int freedom() const { return clear_rows - 2; }
};

/// The strongest such rows.
struct ridge_part : ridge_rows {
    std::vector<ridge_rows> pieces; ///< all of them, between the steps

    bool begins_late = false; ///< the rows before it do not hold this ridge
    bool breaks = false;      ///< it jumps, or starts or ends, as no fading makes it do
    bool lasts = false;       ///< it is about as strong in both halves, jump or not
};

/// The standard error of a slope, widened so that four times it is passed as rarely as if
/// the scatter were known. Infinite with too few degrees of freedom.
double widened(double slope_error, double freedom);

/// `rows` hold a signal's power against its delay, `width` values each, at even steps in
/// time; its peak should be 2 to 4 values wide. A step in the delay, as from lost
/// samples, would pass for drift. This finds the strongest stretch without one. Only a
/// clear signal can show a step.
ridge_part unbroken_part(span<const float> rows, int width);

} // namespace gr::cellsync
