// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms LTE cells by their reference signals, and measures their levels.
///
/// It follows ssch_pair_detector. Tags: `crs`. The false-alarm probability is per
/// candidate.
class CELLSYNC_API lte_pilot_verifier : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_pilot_verifier>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::lte_pilot_verifier::false_alarm_probability);
};

} // namespace gr::cellsync
