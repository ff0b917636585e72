// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/line_fit.h"
#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Follows a peak that moves steadily through rows of powers, one row for each of the
/// rising `positions`, and fits its column against them. The best straight line, whose
/// ends lie at most `most_columns` apart, keeps the fit from following noise.
line_fit
follow_ridge(span<const float> rows, span<const double> positions, int most_columns);

} // namespace gr::cellsync::dsp
