// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads group and frame position from the two codes of an OFDM scheme, by inverse FFT.
/// It follows gcl_timing_correlator or pss_correlator. Tags: `codes`.
///
/// Metric: the score of each group at each frame position. Over 1 passes.
///
/// @editor OFDM Schemes > GCL Code Detector
class CELLSYNC_API gcl_code_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<gcl_code_detector>;
    using stage_block::stage_block;

    /// @param scheme {shown}
    /// @param false_alarm_probability False-alarm probability: Per dwell.
    static sptr make(const std::string& scheme = "gcl-common",
                     double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::gcl_code_detector::false_alarm_probability,
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
