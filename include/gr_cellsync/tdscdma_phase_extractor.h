// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Measures the phase of SYNC-DL against the midamble in each subframe.
///
/// It follows tdscdma_midamble_detector. Tags: `phase`, with `values`. `paths` is
/// "combined", for paths chosen over all the subframes, or "strongest", for each
/// subframe's strongest.
class CELLSYNC_API tdscdma_phase_extractor : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_phase_extractor>;
    using stage_block::stage_block;

    static sptr make(const std::string& paths = defaults::tdscdma_phase_extractor::paths);
};

} // namespace gr::cellsync
