// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>
#include <gr_cellsync/block_defaults.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Opens a chain of stages: removes DC, blanks impulses, shifts, and resamples to the
/// rate of a standard's stages.
///
/// Its tag `front_end` lets them report in the input's own samples and hertz, and makes
/// them begin anew after a retune or a gap. It obeys `rx_freq`, `rx_rate` and `rx_time`,
/// and passes all tags on; the first two then describe its output. The port `command` is
/// that of a whole searcher.
///
/// @editor Cell Front End
/// @inputs complex command?
/// @outputs complex
class CELLSYNC_API front_end : public gr::block, public adjustable
{
public:
    using sptr = std::shared_ptr<front_end>;

    /// @param sample_rate Sample rate: Of the input. {1e3..250e6, shown}
    /// @param standard Standard: That of the stages which follow. {standards, shown}
    /// @param center_hz Centre frequency (Hz): What the input is tuned to, or None. With
    ///        it, cells get a band and a channel. {0..100e9, shown}
    /// @param shift_hz Shift (Hz): The frequency of the input that becomes 0.
    /// @param scheme Scheme: That of the stages, when they take one: it sets their rate.
    /// @param settle_s Settling time (s): How late the radio's samples may be. That much
    ///        is not searched after a retune, nor is what the flowgraph holds. {0..60}
    static sptr make(double sample_rate = defaults::sample_rate,
                     const std::string& standard = defaults::standard,
                     std::optional<double> center_hz = {},
                     double shift_hz = 0,
                     const std::string& scheme = "",
                     double settle_s = defaults::settle_s);

    /// The rate of the stages.
    virtual double output_rate() const = 0;

protected:
    explicit front_end(const arguments& given);
};

/// The values that a front_end takes as its standard, each with its title.
CELLSYNC_API std::vector<std::pair<std::string, std::string>> chain_standards();

} // namespace gr::cellsync
