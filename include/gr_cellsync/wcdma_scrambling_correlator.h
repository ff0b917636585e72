// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Step 3 of the W-CDMA search: finds the scrambling code, confirms the cell by its
/// CPICH, and searches beneath it for weaker ones. It follows wcdma_ssc_decoder. Tags:
/// `cpich`.
class CELLSYNC_API wcdma_scrambling_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_scrambling_correlator>;
    using stage_block::stage_block;

    /// Without a firm decision in `frames`, `votes` of them may name the code. `rejected`
    /// codes are subtracted and not reported. `neighbours` are looked for at every timing
    /// of a carrier.
    static sptr make(double false_alarm_probability = 1e-8,
                     int frames = 5,
                     int votes = 4,
                     const std::vector<int>& rejected = {},
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
