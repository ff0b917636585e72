// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/ofdm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the PSS of LTE, or the P-SCH of an OFDM scheme, over every root, carrier offset
/// and clock drift. Tags: `pss`.
///
/// Metric: the correlation with the best peak's root at its offset, at each sample and
/// one dwell late. Noise passes 1 once in a million samples.
///
/// @editor LTE > LTE PSS Correlator (P-SCH)
class CELLSYNC_API pss_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<pss_correlator>;
    using stage_block::stage_block;

    /// @param max_offset_hz {0..300e3}
    /// @param false_alarm_probability False-alarm probability: That of one timing,
    ///        offset, drift and root.
    /// @param scheme Scheme: Empty for LTE, or an OFDM scheme's name, file or JSON.
    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::pss_correlator::false_alarm_probability,
                     const std::string& scheme = "");
};

} // namespace gr::cellsync
