// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::cellsync {

/// Of bands that overlap, a carrier is taken to lie in the one of the lowest rank: one
/// that its country uses, then one in wide use, then another region's, and last one that
/// was defined and never used. 3GPP's standards share their band numbers. `mcc` may be
/// empty.
int band_rank(int band, const std::string& mcc);

/// False for a band of the last of those ranks.
bool is_band_in_use(int band);

} // namespace gr::cellsync
