// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync::lte {

/// The downlink channels of TS 36.101 table 5.7.3-1, by band.
std::vector<channel_run> channels();

} // namespace gr::cellsync::lte
