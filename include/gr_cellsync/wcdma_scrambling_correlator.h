// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 3 of the W-CDMA search: tries a group's eight codes on the CPICH, confirms and
/// measures the cell, subtracts it, and looks for weaker ones. It follows
/// wcdma_ssc_decoder. Tags: `cpich`.
///
/// Metric: the power of the eight codes, and then of the eight with I and Q swapped. Over
/// 1 is a firm decision.
///
/// @editor W-CDMA > W-CDMA Scrambling Correlator (CPICH)
/// @outputs cells?
class CELLSYNC_API wcdma_scrambling_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_scrambling_correlator>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per candidate.
    /// @param frames Frames tried: For a firm decision. {1..10}
    /// @param votes Votes needed: Without a firm decision, so many of those frames may
    ///        name the code. {1..10}
    /// @param rejected Rejected ids: These are subtracted, and not reported. {0..511}
    /// @param neighbours Listed ids: These are looked for at every timing of a carrier,
    ///        which reaches deeper than their SCH. {0..511}
    static sptr make(double false_alarm_probability =
                         defaults::wcdma_scrambling_correlator::false_alarm_probability,
                     int frames = defaults::wcdma_scrambling_correlator::frames,
                     int votes = defaults::wcdma_scrambling_correlator::votes,
                     const std::vector<int>& rejected = {},
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
