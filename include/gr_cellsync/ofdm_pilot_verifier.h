// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms the cells of an OFDM `scheme` by their pilots, and reads the broadcast word.
///
/// It follows ssch_pair_detector or gcl_code_detector. Tags: `pilots`. The false-alarm
/// probability is per candidate.
class CELLSYNC_API ofdm_pilot_verifier : public stage_block
{
public:
    using sptr = std::shared_ptr<ofdm_pilot_verifier>;
    using stage_block::stage_block;

    static sptr make(const std::string& scheme = "pair-interleaved",
                     double false_alarm_probability =
                         defaults::ofdm_pilot_verifier::false_alarm_probability,
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
