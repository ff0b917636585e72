// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/receiver/chip_window.h"

/// Corrections of a track, from a window that was read along it and holds a known code.
namespace gr::cellsync::tdscdma {

/// The offset within `range_hz` at which the code is strongest, once any swap of I and Q
/// is undone.
double frequency_error_hz(const chip_window& window, const sample* code, double range_hz);

/// Moves the track by such an error.
inline void retune(cell_track& track, double error_hz)
{
    track.offset_hz += track.conjugated ? -error_hz : error_hz;
}

/// Moves the track onto the midamble's peak. Returns the standard error of its drift in
/// ppm, or nothing when the dwell is too short to tell.
std::optional<double>
retime(const chip_window& window, const midamble_chips& code, cell_track& track);

} // namespace gr::cellsync::tdscdma
