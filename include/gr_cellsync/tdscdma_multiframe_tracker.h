// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Finds each TD-SCDMA cell's multiframe timing and sequence, whatever the frequency
/// offset. It follows tdscdma_phase_extractor. Tags: `multiframe`, with the `state` of
/// the last subframe: 1 to 4 in S1, 5 to 8 in S2. To feed the same trellis with values of
/// your own, use tdscdma_trellis.
///
/// Metric: the first cell's state after each subframe.
///
/// @editor TD-SCDMA > TD-SCDMA Multiframe Tracker
/// @outputs cells?
class CELLSYNC_API tdscdma_multiframe_tracker : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_multiframe_tracker>;
    using stage_block::stage_block;

    /// @param subframes Subframes: How many each decision rests on. {6..19, shown}
    /// @param error_probability Error probability: That a decision which is reported is
    ///        wrong. {1e-30..0.5}
    static sptr make(int subframes = defaults::tdscdma_multiframe_tracker::subframes,
                     double error_probability =
                         defaults::tdscdma_multiframe_tracker::error_probability);
};

} // namespace gr::cellsync
