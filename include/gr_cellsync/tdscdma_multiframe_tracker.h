// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Finds each TD-SCDMA cell's multiframe timing and sequence.
///
/// It follows tdscdma_phase_extractor. Tags: `multiframe`, with `state`. To feed the same
/// trellis with values of your own, use tdscdma_trellis.
class CELLSYNC_API tdscdma_multiframe_tracker : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_multiframe_tracker>;
    using stage_block::stage_block;

    static sptr make(int subframes = defaults::tdscdma_multiframe_tracker::subframes,
                     double error_probability =
                         defaults::tdscdma_multiframe_tracker::error_probability);
};

} // namespace gr::cellsync
