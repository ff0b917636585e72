// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>
#include <gr_cellsync/defaults.h>

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

/// Where a stage has found what may be a cell. Each stage's result type adds what it has
/// learned of the identity. Positions and frequencies are those of the stream that the
/// stages see, after the front end.
struct finding {
    /// In samples from the start of the stream: that of a synchronisation signal at
    /// first, that of a frame once the frame timing is known.
    double position = 0;
    double offset_hz = 0;
    double clock_ppm = 0;                  ///< from the drift of the timing
    std::optional<double> clock_error_ppm; ///< its standard error, once measured

    double score = 0; ///< the last stage's metric over its threshold: 1 or more passes
    bool firm = true; ///< false for a tentative result, which a firm one may replace
    bool conjugated = false; ///< the cell is in the stream with I and Q swapped

    /// Set once pilots have confirmed the cell. The list of cells fills in the positions,
    /// frequencies and times; `sfn` numbers the frame at `position`.
    std::optional<cell> record;

    // What the list of cells needs in order to doubt a record. All may be left unset.
    bool timing_jumps = false; ///< within the dwell, as when samples are lost
    bool lasts_dwell = false;  ///< its pilots are at this timing in both halves of it
    /// How much stronger its pilots are `tilt_reach_hz` above its centre than below it.
    std::optional<double> tilt_db;
    double tilt_reach_hz = 0;
    /// Why a field is missing, for the user: "sends no SIB1". The latest one counts.
    std::string remark;

    /// Received samples per transmitted sample.
    double stretch() const { return 1 + clock_ppm * 1e-6; }
};

constexpr const char* status_confirmed = "confirmed";
constexpr const char* status_decoded = "decoded";

/// The crystal error that the searchers follow unless told otherwise.
constexpr double default_max_clock_ppm = defaults::max_clock_ppm;

/// Signals of one standard that lie closer than this are on one carrier.
constexpr double same_carrier_hz = 50e3;

inline bool same_carrier(double a_hz, double b_hz)
{
    return std::abs(a_hz - b_hz) < same_carrier_hz;
}

/// An identity on a carrier, by which a stage knows a cell again.
struct cell_key {
    int id = 0;
    double offset_hz = 0;

    bool matches(const cell_key& other) const
    {
        return id == other.id && same_carrier(offset_hz, other.offset_hz);
    }
};

/// With its timing too, which tells two transmitters with one identity apart. An echo
/// from afar, or the same cell after lost samples, has another key.
struct timed_key {
    cell_key cell;
    double frame_start = 0; ///< of any frame, in the stream
    double frame_length = 1;

    bool matches(const timed_key& other) const
    {
        constexpr double paths_share = 0.0025; // 25 us of 10 ms
        constexpr double drift_error = 10e-6;
        const double apart = other.frame_start - frame_start;
        return cell.matches(other.cell) &&
               std::abs(std::remainder(apart, frame_length)) <
                   paths_share * frame_length + drift_error * std::abs(apart);
    }
};

/// The first of `items` whose key() matches, or their end.
template <class Items, class Key = cell_key>
auto find_cell(Items& items, const Key& key)
{
    return std::find_if(items.begin(), items.end(), [&](const auto& each) {
        return each.key().matches(key);
    });
}

template <class Items, class Key = cell_key>
bool has_cell(const Items& items, const Key& key)
{
    return find_cell(items, key) != items.end();
}

} // namespace gr::cellsync
