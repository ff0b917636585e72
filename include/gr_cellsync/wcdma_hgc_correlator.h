// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Step 1 of the W-CDMA search: slot timing, over every carrier offset and clock drift.
/// Tags: `psc`, firm or tentative.
///
/// Metric: the correlation with the primary code at the best peak's offset, at each
/// sample and one dwell late. Noise passes 1 once in a million samples.
///
/// @editor W-CDMA > W-CDMA Golay Correlator (P-SCH)
class CELLSYNC_API wcdma_hgc_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_hgc_correlator>;
    using stage_block::stage_block;

    /// @param max_offset_hz {0..1e6}
    /// @param false_alarm_probability False-alarm probability: That of any firm peak in
    ///        100 ms.
    /// @param frames Frames summed: After so many the accumulators are reset. {1..10}
    /// @param max_peaks Max peaks: The most that are passed on. {1..64}
    /// @param mask Mask (samples): Starts of slots or frames, from the start of the
    ///        stream, around which nothing is found.
    /// @param mask_chips Mask reach (chips): Either side of each masked timing. {0..1280}
    /// @param mask_clock_ppm Mask drift (ppm): The clock error by which the masked
    ///        timings drift. {-1000..1000}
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
