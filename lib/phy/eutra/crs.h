// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/frame.h"

/// The cell-specific reference signals, TS 36.211 6.10.1.
namespace gr::cellsync::eutra {

constexpr int pilot_spacing = 6;

/// Writes the pilots of one symbol, two for each resource block about the centre.
void crs_values(int pci, frame_layout layout, int slot, int symbol, span<sample> out);

/// The lowest subcarrier of a port's pilots in that symbol, or -1 when it has none there.
int crs_subcarrier(int pci, frame_layout layout, int port, int slot, int symbol);

/// Whether one of the first `ports` ports has a pilot there.
bool is_crs(
    int pci, frame_layout layout, int ports, int slot, int symbol, int subcarrier);

} // namespace gr::cellsync::eutra
