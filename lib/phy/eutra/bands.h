// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/channels.h"

namespace gr::cellsync::eutra {

/// The downlink channels of TS 36.101 table 5.7.3-1, by band.
std::vector<channel_run> channels();

constexpr double raster_hz = 100e3; // TS 36.101 5.7.2

} // namespace gr::cellsync::eutra
