// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/recorded_signal.h"

#include <gr_cellsync/defaults.h>

#include <limits>

namespace gr::cellsync {

/// A cell's level at one time, beside its `power_dbfs`.
struct gain_point {
    double time_s;
    double gain_db;
};

/// Samples that the receiver loses.
struct scene_gap {
    double time_s;
    std::int64_t samples;
};

/// One generated cell, or a recording. docs/scenes.md describes the keys.
struct scene_cell {
    scene_cell()
    {
        record.power_dbfs = defaults::power_dbfs;
        record.last_seen_s = std::numeric_limits<double>::infinity();
    }

    cell record;
    transmitter_options options;   ///< those that differ from the standard's defaults
    std::vector<gain_point> gains; ///< in the order of time
    std::string fading = "none";
    std::optional<double> doppler_hz;        ///< instead of the fading profile's own
    std::optional<recorded_signal> recorded; ///< played in place of a standard's signal
};

/// Cells, and the receiver that they are seen through.
struct scene {
    double clock_ppm = 0;
    double lo_error_hz = 0; ///< of the oscillator, beyond what the clock gives
    std::optional<double> noise_dbfs;
    std::optional<double> dc_dbfs;
    std::optional<double> max_rate;
    std::optional<int> filter_order; ///< of a filter that lets aliases through
    std::vector<scene_gap> gaps;     ///< in the order of time
    std::vector<scene_cell> cells;
};

/// Reads a scene from JSON text, or else from the file that `source` names. Throws
/// std::invalid_argument naming a wrong key or value. Keys that have no effect are
/// named on stderr.
scene load_scene(const std::string& source);

} // namespace gr::cellsync
