// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

/// Several buffers of a USB radio.
constexpr double settle_s = 0.5;

} // namespace gr::cellsync::defaults
