// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// The first stage for an OFDM scheme without a P-SCH. Finds timing and frequency from
/// the equal halves of the S-SCH, or from the cyclic prefix. Tags: `timing`.
///
/// Metric: how well what begins at each sample repeats, one dwell late. Noise passes 1
/// once in a million samples; a single prefix does not reach that.
///
/// @editor OFDM Schemes > GCL Timing Correlator
class CELLSYNC_API gcl_timing_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<gcl_timing_correlator>;
    using stage_block::stage_block;

    /// @param scheme {shown}
    /// @param false_alarm_probability False-alarm probability: Per dwell.
    static sptr make(const std::string& scheme = "gcl-common",
                     double max_offset_hz = defaults::max_offset_hz,
                     double false_alarm_probability =
                         defaults::gcl_timing_correlator::false_alarm_probability);
};

} // namespace gr::cellsync
