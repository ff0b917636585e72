// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// What the stages so far know about one possible cell. Positions and frequencies are
/// those of the stream that the stages see, after the front end.
struct finding {
    int code = 0;   ///< as much of the identity as is known: root, group or cell id
    int layout = 0; ///< which of the standard's frame layouts

    /// In samples from the start of the stream: that of a synchronisation signal at
    /// first, that of a frame once the frame timing is known.
    double position = 0;
    double offset_hz = 0;
    double clock_ppm = 0;                  ///< from the drift of the timing
    std::optional<double> clock_error_ppm; ///< its standard error, once measured

    double score = 0; ///< the last stage's metric over its threshold: 1 or more passes

    bool firm = true; ///< false for a tentative result, which a firm one may replace
    bool conjugated = false;    ///< the cell is in the stream with I and Q swapped
    int state = 0;              ///< of a tracker, where the standard has one
    std::vector<sample> values; ///< what a stage measured for the next, such as phases

    /// Set once pilots have confirmed the cell. The list of cells fills in the positions,
    /// frequencies and times; `sfn` numbers the frame at `position`.
    std::optional<cell> record;

    /// Received samples per transmitted sample.
    double stretch() const { return 1 + clock_ppm * 1e-6; }
};

/// Calls visit(name, pointer to member) for every field, to make and read stream tags.
template <class Visitor>
void for_each_finding_field(const Visitor& visit)
{
    visit("code", &finding::code);
    visit("layout", &finding::layout);
    visit("position", &finding::position);
    visit("offset_hz", &finding::offset_hz);
    visit("clock_ppm", &finding::clock_ppm);
    visit("clock_error_ppm", &finding::clock_error_ppm);
    visit("score", &finding::score);
    visit("firm", &finding::firm);
    visit("conjugated", &finding::conjugated);
    visit("state", &finding::state);
    visit("values", &finding::values);
    visit("record", &finding::record);
}

constexpr const char* status_confirmed = "confirmed";
constexpr const char* status_decoded = "decoded";

/// Findings of one identity that lie closer than this are one cell.
constexpr double same_carrier_hz = 50e3;

/// The crystal error that the searchers follow unless told otherwise.
constexpr double default_max_clock_ppm = 120;

} // namespace gr::cellsync
