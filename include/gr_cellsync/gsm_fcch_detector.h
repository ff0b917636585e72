// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/gsm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the frequency correction bursts of every GSM channel within the maximum offset,
/// and an SCH whose FCCH is missing. Tags: `fcch`.
///
/// Metric: the correlation with a burst of the best finding's tone, at each sample and
/// one dwell late.
///
/// @editor GSM > GSM FCCH Detector
class CELLSYNC_API gsm_fcch_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<gsm_fcch_detector>;
    using stage_block::stage_block;

    /// @param max_offset_hz {0..385e3}
    /// @param false_alarm_probability False-alarm probability: That of one time and
    ///        frequency, of which a channel has 270,000 a second.
    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double false_alarm_probability =
                         defaults::gsm_fcch_detector::false_alarm_probability);
};

} // namespace gr::cellsync
