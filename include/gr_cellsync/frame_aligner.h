// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>
#include <gr_cellsync/block_defaults.h>
#include <gr_cellsync/cell.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Follows one cell, and puts out its frames free of frequency and clock error.
///
/// Only whole frames come out, each with a tag `frame` on its first sample, and nothing
/// while there is no cell. Level and phase are the input's. A frame leaves once the dwell
/// that holds it has been searched; a cell that fades is held for a second. The block
/// takes any sample rate, and obeys tags and commands as a whole searcher does. The port
/// `cells` sends each sighting of its cell.
///
/// @editor Cell Frame Aligner
/// @inputs complex command?
/// @outputs complex cells?
class CELLSYNC_API frame_aligner : public gr::block, public adjustable
{
public:
    using sptr = std::shared_ptr<frame_aligner>;

    /// @param standard Standard: That of the cell. {standards, shown}
    /// @param sample_rate Sample rate: Of the input. {1e3..250e6, shown}
    /// @param id Cell id: The cell to follow; None for the strongest. {0.., shown}
    /// @param center_hz Centre frequency (Hz): What the input is tuned to, or None. With
    ///        it, the cell gets a band and a channel. {0..100e9}
    /// @param output_rate Output rate: None for the standard's own. Another must give a
    ///        frame a whole number of samples. {1e3..250e6, shown}
    /// @param max_offset_hz Max offset (Hz): How far from the centre the carrier may lie,
    ///        or None for anywhere. The work grows with it. {0..}
    /// @param max_clock_ppm Max clock error (ppm): The largest error of the sample clock
    ///        to follow. {0..1000}
    /// @param scheme Scheme: For a standard that takes one: a preset's name, a JSON file,
    ///        or the JSON itself.
    /// @param revisit_s Revisit (s): Saves work as in a whole searcher, and measures the
    ///        cell less often; None measures it in every dwell. {0..}
    /// @param settle_s Settling time (s): How late the radio's samples may be. That much
    ///        is dropped after a retune, as is what the flowgraph holds. {0..60}
    static sptr make(const std::string& standard = defaults::standard,
                     double sample_rate = defaults::sample_rate,
                     std::optional<int> id = {},
                     std::optional<double> center_hz = {},
                     std::optional<double> output_rate = {},
                     std::optional<double> max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::string& scheme = "",
                     std::optional<double> revisit_s = {},
                     double settle_s = defaults::settle_s);

    /// The samples of each frame that it puts out.
    virtual int frame_samples() const = 0;

    /// The cell that it follows or last followed, if any.
    virtual std::vector<cell> cells() const = 0;

protected:
    explicit frame_aligner(const arguments& given);
};

} // namespace gr::cellsync
