// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms the cells of an OFDM scheme by their pilots, or picks them within their
/// group, and reads the broadcast word. It follows ssch_pair_detector or
/// gcl_code_detector. Tags: `pilots`.
///
/// Metric: the first cell's delay profile, from -8 to 8 samples in halves (33).
///
/// @editor OFDM Schemes > OFDM Pilot Verifier
/// @outputs cells?
class CELLSYNC_API ofdm_pilot_verifier : public stage_block
{
public:
    using sptr = std::shared_ptr<ofdm_pilot_verifier>;
    using stage_block::stage_block;

    /// @param scheme {shown}
    /// @param false_alarm_probability False-alarm probability: Per candidate.
    static sptr make(const std::string& scheme = "pair-interleaved",
                     double false_alarm_probability =
                         defaults::ofdm_pilot_verifier::false_alarm_probability,
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
