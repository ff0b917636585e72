// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the timing and frequency of an OFDM scheme that has no P-SCH, from the equal
/// halves of its S-SCH or from the cyclic prefix, at 1.92 MS/s. Tags: `timing`.
class CELLSYNC_API gcl_timing_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<gcl_timing_correlator>;
    using stage_block::stage_block;

    static sptr make(const std::string& scheme = "gcl-common",
                     double max_offset_hz = 150e3,
                     double false_alarm_probability = 0.2);
};

} // namespace gr::cellsync
