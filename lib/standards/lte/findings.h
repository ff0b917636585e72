// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "phy/ofdm/findings.h"
#include "standards/lte/frame.h"

namespace gr::cellsync::lte {

/// A cell that its pilots have confirmed. `position` is the first frame start in the
/// dwell.
struct found_cell : finding {
    int pci = 0;
    frame_layout layout;

    timed_key key() const
    {
        return { { pci, offset_hz }, position, ofdm::frame_samples * stretch() };
    }
};

/// What the SSS says of a cell, before the pilots have confirmed it.
inline found_cell cell_of(const ofdm::frame_timing& timing)
{
    return { timing, timing.cell_number, frame_layout::from_index(timing.layout_index) };
}

/// Empty when it is no LTE cell, as a tag from elsewhere may say.
inline std::optional<cell_track> track_of(const found_cell& found, const dwell& input)
{
    if (found.pci < 0 || found.pci >= cell_ids)
        return std::nullopt;
    return cell_track{ found.pci,
                       found.layout,
                       input.local(found.position),
                       found.stretch(),
                       found.offset_hz };
}

} // namespace gr::cellsync::lte
