// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Confirms TD-SCDMA cells by TS0's midamble, and measures their levels.
///
/// It follows tdscdma_dwpts_correlator. Tags: `midamble`. The false-alarm probability is
/// per candidate.
class CELLSYNC_API tdscdma_midamble_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_midamble_detector>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::tdscdma_midamble_detector::false_alarm_probability);
};

} // namespace gr::cellsync
