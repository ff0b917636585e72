// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/gsm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each GSM cell's BSIC and frame number, and measures its frequency, level and
/// drift. It follows gsm_fcch_detector. Tags: `sch`.
///
/// Metric: the soft bits of the last burst that was decoded.
///
/// @editor GSM > GSM SCH Decoder
/// @outputs cells?
class CELLSYNC_API gsm_sch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<gsm_sch_decoder>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: That one clear burst is
    ///        read as another word. A weaker cell needs two bursts that agree.
    static sptr make(double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::gsm_sch_decoder::false_alarm_probability);
};

} // namespace gr::cellsync
