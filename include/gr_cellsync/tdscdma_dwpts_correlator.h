// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Finds TD-SCDMA's subframe timing and SYNC-DL code, at 2.56 MS/s. Tags: `dwpts`.
///
/// The false-alarm probability is that of one timing, offset, drift and code. `effort` is
/// the work per dwell, in searches of every timing at one offset.
class CELLSYNC_API tdscdma_dwpts_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_dwpts_correlator>;
    using stage_block::stage_block;

    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::tdscdma_dwpts_correlator::false_alarm_probability,
                     double effort = defaults::tdscdma_dwpts_correlator::effort);
};

} // namespace gr::cellsync
