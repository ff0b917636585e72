// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nr_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Gives each PSS of NR its PCI, and finds the weaker cells that send their blocks at the
/// same time. It follows nr_pss_correlator. Tags: `sss`.
///
/// Metric: the score of each of the 336 groups, for the best PSS.
///
/// @editor NR > NR SSS Detector
class CELLSYNC_API nr_sss_detector : public stage_block
{
public:
    using sptr = std::shared_ptr<nr_sss_detector>;
    using stage_block::stage_block;

    /// @param scs_khz Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or
    /// `nr:30`. {15|30, shown}
    /// @param false_alarm_probability False-alarm probability: That a PSS which is noise
    /// gets a PCI.
    static sptr make(int scs_khz = defaults::nr::scs_khz,
                     double false_alarm_probability =
                         defaults::nr_sss_detector::false_alarm_probability);
};

} // namespace gr::cellsync
