// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Finds TD-SCDMA's subframe timing and SYNC-DL code, over every carrier offset and clock
/// drift. Tags: `dwpts`.
///
/// Metric: the correlation with the best peak's code at its offset, at each sample and
/// one dwell late. Noise passes 1 once in a million samples.
///
/// @editor TD-SCDMA > TD-SCDMA DwPTS Correlator (SYNC-DL)
class CELLSYNC_API tdscdma_dwpts_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_dwpts_correlator>;
    using stage_block::stage_block;

    /// @param max_offset_hz {0..300e3}
    /// @param false_alarm_probability False-alarm probability: That of one timing,
    ///        offset, drift and code.
    /// @param effort Effort: The work per dwell, in searches of every timing at one
    ///        offset. Offsets lie 15 kHz apart; when there are more than this, the
    ///        likeliest timings are searched. {0.1..100}
    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::tdscdma_dwpts_correlator::false_alarm_probability,
                     double effort = defaults::tdscdma_dwpts_correlator::effort);
};

} // namespace gr::cellsync
