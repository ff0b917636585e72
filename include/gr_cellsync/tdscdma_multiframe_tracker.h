// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds each TD-SCDMA cell's multiframe timing and sequence, by tdscdma_trellis. It
/// follows tdscdma_phase_extractor. Tags: `multiframe`, with `state`.
class CELLSYNC_API tdscdma_multiframe_tracker : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_multiframe_tracker>;
    using stage_block::stage_block;

    /// `subframes` is 6 to 19. A record gains its `sequence` only when no other answer
    /// has `error_probability`.
    static sptr make(int subframes = 8, double error_probability = 0.02);
};

} // namespace gr::cellsync
