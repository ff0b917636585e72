// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 2 of the W-CDMA search: code group and frame timing, from the secondary
/// synchronisation codes. It follows wcdma_hgc_correlator. Tags: `ssc`.
///
/// Metric: 64 groups by 15 shifts. Over 1 is a firm decision.
///
/// @editor W-CDMA > W-CDMA SSC Decoder (S-SCH)
class CELLSYNC_API wcdma_ssc_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_ssc_decoder>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: That of a firm decision
    ///        where there is no cell.
    /// @param tentative_probability Tentative probability: That of a tentative one.
    ///        {1e-30..0.5}
    /// @param votes Votes needed: Without a firm decision, so many frames that agree make
    ///        a tentative one. {1..10}
    static sptr make(
        double false_alarm_probability =
            defaults::wcdma_ssc_decoder::false_alarm_probability,
        double tentative_probability = defaults::wcdma_ssc_decoder::tentative_probability,
        int votes = defaults::wcdma_ssc_decoder::votes);
};

} // namespace gr::cellsync
