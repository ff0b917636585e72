// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/channels.h"

namespace gr::cellsync::wcdma {

/// The downlink channels of every band: TS 25.101 5.4.3 and 5.4.4.
std::vector<channel_run> channels();

} // namespace gr::cellsync::wcdma
