// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

/// For a display: the power in each of `bins` equal parts of the band, lowest first, in
/// dBFS and without DC. Empty for fewer samples than bins.
std::vector<float> dwell_spectrum_db(span<const sample> samples, int bins);

} // namespace gr::cellsync
