// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 3 of the W-CDMA search: the scrambling code, confirmed by the CPICH. Tags:
/// `cpich`.
///
/// It follows wcdma_ssc_decoder. The false-alarm probability is per candidate. Without a
/// firm decision in `frames`, `votes` of them may name the code. `rejected` codes are
/// subtracted and not reported; `neighbours` are looked for at every timing of a carrier.
class CELLSYNC_API wcdma_scrambling_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_scrambling_correlator>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::wcdma_scrambling_correlator::false_alarm_probability,
                     int frames = defaults::wcdma_scrambling_correlator::frames,
                     int votes = defaults::wcdma_scrambling_correlator::votes,
                     const std::vector<int>& rejected = {},
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
