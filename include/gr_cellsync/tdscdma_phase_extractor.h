// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Measures, in each subframe, the SYNC-DL channel times the conjugate of the midamble
/// channel. It follows tdscdma_midamble_detector. Tags: `phase`, with `values`.
class CELLSYNC_API tdscdma_phase_extractor : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_phase_extractor>;
    using stage_block::stage_block;

    /// `paths` is "combined", for paths chosen over all the subframes and summed, or
    /// "strongest", for each subframe's strongest path.
    static sptr make(const std::string& paths = "combined");
};

} // namespace gr::cellsync
