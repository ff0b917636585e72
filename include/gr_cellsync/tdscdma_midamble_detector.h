// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms TD-SCDMA cells by TS0's midamble, and measures frequency, drift and levels.
/// It follows tdscdma_dwpts_correlator. Tags: `midamble`.
class CELLSYNC_API tdscdma_midamble_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_midamble_detector>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability = 1e-10);
};

} // namespace gr::cellsync
