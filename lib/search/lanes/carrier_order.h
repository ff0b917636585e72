// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/band_levels.h"

namespace gr::cellsync {

/// The centres of the stretches of the band that stand above its floor, strongest first.
/// They say where to look first, never where not to look.
std::vector<double> likely_carriers_hz(const band_levels& levels, double input_rate_hz);

} // namespace gr::cellsync
