// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Confirms TD-SCDMA cells by TS0's midamble, measures their frequency, drift and level,
/// and finds the weaker cells of the same network under them. It follows
/// tdscdma_dwpts_correlator. Tags: `midamble`.
///
/// Metric: the first cell's delay profile, from -40 to 40 samples (81).
///
/// @editor TD-SCDMA > TD-SCDMA Midamble Detector
/// @outputs cells?
class CELLSYNC_API tdscdma_midamble_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_midamble_detector>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per candidate.
    static sptr make(double false_alarm_probability =
                         defaults::tdscdma_midamble_detector::false_alarm_probability);
};

} // namespace gr::cellsync
