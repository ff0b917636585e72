// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>
#include <gr_cellsync/defaults.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

/// Scans with a radio: it searches the radio's samples, and tunes it by messages.
///
/// Connect the port `command` to the radio. `cells` sends each cell as it stands after a
/// sighting, and `sightings` the same with that moment's levels. `status` sends a
/// dictionary at each move, `spectrum` one for each dwell, and `freq` the centre as a
/// spectrum display takes it. It searches on its own thread, so no radio is kept waiting.
class CELLSYNC_API search_controller : public gr::sync_block
{
public:
    using sptr = std::shared_ptr<search_controller>;

    /// It sweeps `from_hz` to `to_hz` if they are given, and else `bands`. `radio` is
    /// "soapy" or "uhd". After each command it discards what may have been received
    /// before the radio obeyed, up to `queue_s`, and then `settle_s` more. A `queue_s` of
    /// 0 is for a source that can wait. When the scan is over, it will `stay` on the best
    /// cell, or else end the flowgraph; with `repeat` it goes round instead.
    static sptr make(double sample_rate = 2.4e6,
                     const std::string& bands = defaults::bands,
                     std::optional<double> from_hz = {},
                     std::optional<double> to_hz = {},
                     const std::string& standard = "",
                     const std::string& plmn = "",
                     const std::string& radio = "soapy",
                     double settle_s = 0.1,
                     double queue_s = 1.2,
                     double ppm = 0,
                     double max_ppm = 360,
                     bool stay = true,
                     int threads = 1,
                     bool repeat = false);

    /// The cells so far, strongest first; with `plmn`, only that operator's.
    virtual std::vector<cell> cells() const = 0;

    /// "sweeping", "listening" or "excluding"; then "found", "complete" or "no service".
    /// It is "no radio" while samples have stopped coming.
    virtual std::string state() const = 0;

protected:
    using gr::sync_block::sync_block;
};

} // namespace gr::cellsync
