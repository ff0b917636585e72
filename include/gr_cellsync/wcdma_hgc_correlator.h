// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 1 of the W-CDMA search: slot timing, offset and drift, at 7.68 MS/s. Tags: `psc`.
///
/// The false-alarm probability is that of any firm peak in 100 ms. The accumulators are
/// reset after `frames`. Nothing is found within `mask_chips` of the slot timings in
/// `mask`, which are in samples and drift by `mask_clock_ppm`.
class CELLSYNC_API wcdma_hgc_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_hgc_correlator>;
    using stage_block::stage_block;

    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::wcdma_hgc_correlator::false_alarm_probability,
                     int frames = defaults::wcdma_hgc_correlator::frames,
                     int max_peaks = defaults::wcdma_hgc_correlator::max_peaks,
                     const std::vector<double>& mask = {},
                     int mask_chips = defaults::wcdma_hgc_correlator::mask_chips,
                     double mask_clock_ppm = 0);
};

} // namespace gr::cellsync
