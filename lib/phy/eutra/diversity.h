// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/frame.h"

/// Transmit diversity, TS 36.211 6.3.4.3. Elements count along the channel's mapping, and
/// their number is even.
namespace gr::cellsync::eutra {

/// What `port`, of `ports`, sends for `symbols`.
void precode(span<const sample> symbols, int ports, int port, span<sample> out);

/// By port, the channel at each element.
using port_channels = std::array<buffer<sample>, most_ports>;

/// Matches `received` to the channels: each symbol, weighted by its channel's power.
void combine(span<const sample> received,
             const port_channels& channels,
             int ports,
             span<sample> symbols);

} // namespace gr::cellsync::eutra
