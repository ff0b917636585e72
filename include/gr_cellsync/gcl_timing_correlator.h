// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds timing and frequency of an OFDM `scheme` without a P-SCH, at 1.92 MS/s.
///
/// Tags: `timing`. The false-alarm probability is per dwell.
class CELLSYNC_API gcl_timing_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<gcl_timing_correlator>;
    using stage_block::stage_block;

    static sptr make(const std::string& scheme = "gcl-common",
                     double max_offset_hz = defaults::max_offset_hz,
                     double false_alarm_probability =
                         defaults::gcl_timing_correlator::false_alarm_probability);
};

} // namespace gr::cellsync
