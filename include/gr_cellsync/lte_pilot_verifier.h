// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms LTE cells by their reference signals, and measures their frequency, drift,
/// RSRP and RSRQ. It follows ssch_pair_detector. Tags: `crs`.
///
/// Metric: the strongest cell's delay profile, from -6 to 6 samples in halves (25).
///
/// @editor LTE > LTE Pilot Verifier (CRS)
/// @outputs cells?
class CELLSYNC_API lte_pilot_verifier : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_pilot_verifier>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per candidate.
    static sptr make(double false_alarm_probability =
                         defaults::lte_pilot_verifier::false_alarm_probability);
};

} // namespace gr::cellsync
