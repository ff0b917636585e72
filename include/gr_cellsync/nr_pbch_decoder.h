// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nr_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each NR cell's MIB, and finds and measures its beams. It follows
/// nr_sss_detector. Tags: `mib`.
///
/// Metric: the SNR of each of the best cell's eight beams, as a ratio of powers.
///
/// @editor NR > NR PBCH Decoder
/// @outputs cells?
class CELLSYNC_API nr_pbch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<nr_pbch_decoder>;
    using stage_block::stage_block;

    /// @param scs_khz Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or
    /// `nr:30`. {15|30, shown}
    /// @param false_alarm_probability False-alarm probability: That of a beam, at each
    /// place where a cell could send one.
    static sptr make(int scs_khz = defaults::nr::scs_khz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::nr_pbch_decoder::false_alarm_probability);
};

} // namespace gr::cellsync
