// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds TD-SCDMA's subframe timing and SYNC-DL code, at 2.56 MS/s. Tags: `dwpts`.
class CELLSYNC_API tdscdma_dwpts_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_dwpts_correlator>;
    using stage_block::stage_block;

    /// The false-alarm probability is that of one timing, offset, drift and code.
    /// `effort` is the work per dwell, in searches of every timing at one offset.
    static sptr make(double max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     double false_alarm_probability = 1e-7,
                     double effort = 2);
};

} // namespace gr::cellsync
