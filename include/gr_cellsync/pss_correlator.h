// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the PSS of LTE, or the P-SCH of an OFDM `scheme`, at 1.92 MS/s. Tags: `pss`.
///
/// The false-alarm probability is that of one timing, offset, drift and root.
class CELLSYNC_API pss_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<pss_correlator>;
    using stage_block::stage_block;

    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::pss_correlator::false_alarm_probability,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
