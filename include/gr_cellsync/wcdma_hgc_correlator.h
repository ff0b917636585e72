// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Step 1 of the W-CDMA search: finds slot timing, carrier offset and drift with a
/// hierarchical Golay correlator, at 7.68 MS/s. Tags: `psc`.
class CELLSYNC_API wcdma_hgc_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_hgc_correlator>;
    using stage_block::stage_block;

    /// The accumulators are reset after `frames`. Nothing is found within `mask_chips` of
    /// the slot timing of the positions in `mask`, which are in samples from the start of
    /// the stream and drift by `mask_clock_ppm`.
    static sptr make(double max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     double false_alarm_probability = 1e-2,
                     int frames = 10,
                     int max_peaks = 12,
                     const std::vector<double>& mask = {},
                     int mask_chips = 8,
                     double mask_clock_ppm = 0);
};

} // namespace gr::cellsync
