// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads group and frame timing from the pair of short codes in LTE's SSS, or in the
/// S-SCH of an OFDM scheme. It follows pss_correlator. Tags: `sss`.
///
/// Metric: the score of each group in both orders (336 for LTE). Over 1 passes.
///
/// @editor LTE > LTE SSS Detector (S-SCH pairs)
class CELLSYNC_API ssch_pair_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<ssch_pair_detector>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per PSS peak.
    /// @param scheme Scheme: Empty for LTE, or an OFDM scheme's name, file or JSON.
    static sptr make(double false_alarm_probability =
                         defaults::ssch_pair_detector::false_alarm_probability,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
