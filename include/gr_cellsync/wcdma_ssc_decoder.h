// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 2 of the W-CDMA search: code group and frame timing. Tags: `ssc`.
///
/// It follows wcdma_hgc_correlator. Where there is no cell, a decision is firm with the
/// first probability and tentative with the second, or when `votes` frames agree.
class CELLSYNC_API wcdma_ssc_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_ssc_decoder>;
    using stage_block::stage_block;

    static sptr make(
        double false_alarm_probability =
            defaults::wcdma_ssc_decoder::false_alarm_probability,
        double tentative_probability = defaults::wcdma_ssc_decoder::tentative_probability,
        int votes = defaults::wcdma_ssc_decoder::votes);
};

} // namespace gr::cellsync
