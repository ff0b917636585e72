// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nbiot_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the NPSS of NB-IoT over every carrier offset and clock drift, and follows it.
/// Tags: `npss`.
///
/// Metric: the correlation with the NPSS at the strongest one's offset, at each sample
/// and one dwell late. Noise passes 1 once in a million samples.
///
/// @editor NB-IoT > NB-IoT NPSS Correlator
class CELLSYNC_API nbiot_npss_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<nbiot_npss_correlator>;
    using stage_block::stage_block;

    /// @param max_offset_hz {0..700e3}
    /// @param false_alarm_probability False-alarm probability: That of one place where
    ///        symbols seem to repeat.
    static sptr make(double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::nbiot_npss_correlator::false_alarm_probability);
};

} // namespace gr::cellsync
