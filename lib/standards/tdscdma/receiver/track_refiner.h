// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/broken_ridge.h"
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

/// How far either side a window must reach to be retimed, in samples.
constexpr int retiming_reach = 4;

struct retiming {
    /// The standard error of the drift; empty when too little of the dwell shows it.
    std::optional<double> error_ppm;
    double step_ppm; ///< by which the drift was corrected
    ridge_part part; ///< the subframes that it rests on
    std::optional<double> tilt_db;
};

/// Moves the track onto the midamble's peak.
retiming retime(const chip_window& window, const midamble_chips& code, cell_track& track);

/// retime() sees little of the drift of paths that lie side by side. Where the `last`
/// retiming was rough, this corrects the track by their centre, unless that is rougher
/// still. It returns the drift's error.
std::optional<double> retime_spread_paths(span<const sample> samples,
                                          const midamble_chips& code,
                                          const retiming& last,
                                          cell_track& track);

/// If the cell drifts across its track, moves the track onto it.
void catch_up(span<const sample> samples, const midamble_chips& code, cell_track& track);

} // namespace gr::cellsync::tdscdma
