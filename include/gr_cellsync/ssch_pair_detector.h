// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads group and frame timing from the pair of short codes in the SSS of LTE, or in the
/// S-SCH of an OFDM scheme. It follows pss_correlator. Tags: `sss`.
class CELLSYNC_API ssch_pair_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<ssch_pair_detector>;
    using stage_block::stage_block;

    /// An empty `scheme` means LTE.
    static sptr make(double false_alarm_probability = 0.02,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
