// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/sync_format.h"

namespace gr::cellsync::lte {

/// PSS and SSS, TS 36.211 6.11. The layouts are in the order of
/// frame_layout::from_index().
const ofdm::sync_format& sync_signals();

} // namespace gr::cellsync::lte
