// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "core/transmitter.h"

#include <gr_cellsync/hints.h>

#include <functional>

namespace gr::cellsync {

/// A run of evenly spaced channels. A band with channels off its raster has several.
struct channel_run {
    int band;
    const char* duplex; ///< "FDD" or "TDD"
    double first_hz;
    double spacing_hz;
    int first_channel;
    int count;
};

/// What the user may set for the stages of any standard.
struct stage_options {
    double max_offset_hz = 150e3; ///< never more than the standard's `reach_hz`
    double max_clock_ppm = default_max_clock_ppm;
    std::string scheme;
    search_hints hints; ///< with positions in the samples that the stages see
};

/// All that the rest of the project knows about a standard.
struct standard {
    std::string name;  ///< in records and flags: "lte"
    std::string title; ///< for people: "LTE"

    bool is_real = true; ///< searched for when no standard is named

    double rate_hz = 0;           ///< at which its stages run
    double min_input_rate_hz = 0; ///< below this, too little of a cell is left
    double search_width_hz = 0;   ///< the width of the signal that the stages use
    double reach_hz = 0;          ///< the largest carrier offset that one lane covers
    dwell_plan dwells{};
    /// How many, which must not overlap, its stages can search as one.
    int long_dwell = 0;
    std::function<stage_list(const stage_options&)> make_stages;
    bool finds_swapped = false; ///< its stages see by themselves that I and Q are swapped

    /// The input rate that it takes to read a cell's operator; 0 when that is known, or
    /// when more rate would not help.
    std::function<double(const cell&)> identity_rate_hz = [](const cell&) { return 0.0; };

    double dwell_s() const { return dwells.length / rate_hz; }

    std::vector<channel_run> channels; ///< where bands overlap, the first is reported

    bool low_chip_rate = false; ///< its tests have their own fading delays
    transmitter_options default_options;
    /// Throws std::invalid_argument for a cell that the standard does not allow.
    std::function<std::unique_ptr<transmitter>(const transmitter_config&)>
        make_transmitter;
};

} // namespace gr::cellsync
