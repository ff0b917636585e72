// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the PSS of LTE, or the P-SCH of an OFDM scheme, at 1.92 MS/s. Tags: `pss`.
class CELLSYNC_API pss_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<pss_correlator>;
    using stage_block::stage_block;

    /// An empty `scheme` means LTE.
    static sptr make(double max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     double false_alarm_probability = 4e-6,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
