// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

struct spectral_peak {
    double position; ///< between the values
    double strength; ///< noise gives 1
};

/// Divides powers by the mean of those around them.
void normalise_locally(span<float> powers);

/// The strongest few maxima that noise would hardly give, among normalised powers.
std::vector<spectral_peak> significant_peaks(span<const float> powers, int most);

/// Where the sum of the powers at a line and its next harmonics is largest, within a bin
/// of `bin`. `spectrum` is a whole FFT.
double refined_line(span<const sample> spectrum, double bin, int harmonics);

} // namespace gr::cellsync
