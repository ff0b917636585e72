// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Measures the phase of SYNC-DL against the midamble. It follows
/// tdscdma_midamble_detector. Tags: `phase`, whose `values` hold for each subframe the
/// SYNC-DL channel times the conjugate of the midamble channel.
///
/// Metric: the first cell's phases, in degrees.
///
/// @editor TD-SCDMA > TD-SCDMA Phase Extractor
/// @outputs cells?
class CELLSYNC_API tdscdma_phase_extractor : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_phase_extractor>;
    using stage_block::stage_block;

    /// @param paths Paths: Chosen over all the subframes and summed, or each subframe's
    ///        strongest. {combined|strongest, shown}
    static sptr make(const std::string& paths = defaults::tdscdma_phase_extractor::paths);
};

} // namespace gr::cellsync
