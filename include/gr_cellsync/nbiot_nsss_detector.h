// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nbiot_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Names the NB-IoT cells behind each NPSS, and their frame within 80 ms. It follows
/// nbiot_npss_correlator. Tags: `nsss`.
///
/// Metric: the score of each of the 504 identities at the strongest NPSS.
///
/// @editor NB-IoT > NB-IoT NSSS Detector
class CELLSYNC_API nbiot_nsss_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<nbiot_nsss_detector>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per NPSS and dwell.
    static sptr make(double false_alarm_probability =
                         defaults::nbiot_nsss_detector::false_alarm_probability);
};

} // namespace gr::cellsync
