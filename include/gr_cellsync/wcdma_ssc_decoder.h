// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Step 2 of the W-CDMA search: reads the code group and the frame timing. It follows
/// wcdma_hgc_correlator. Tags: `ssc`.
class CELLSYNC_API wcdma_ssc_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_ssc_decoder>;
    using stage_block::stage_block;

    /// Where there is no cell, a decision is firm with the first probability and
    /// tentative with the second, or when `votes` frames agree.
    static sptr make(double false_alarm_probability = 1e-3,
                     double tentative_probability = 0.05,
                     int votes = 3);
};

} // namespace gr::cellsync
