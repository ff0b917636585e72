// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads group and frame timing from LTE's SSS, or the S-SCH of an OFDM `scheme`.
///
/// It follows pss_correlator. Tags: `sss`. The false-alarm probability is per PSS peak.
class CELLSYNC_API ssch_pair_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<ssch_pair_detector>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::ssch_pair_detector::false_alarm_probability,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
