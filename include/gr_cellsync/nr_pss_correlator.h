// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nr_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Finds the PSS of NR, for one subcarrier spacing: at every offset if it reaches the
/// noise, and weaker ones about the centre and the raster. Tags: `pss`.
///
/// Metric: the correlation with the best peak's root at its offset, at each sample and
/// one dwell late. Noise passes 1 once in a million samples.
///
/// @editor NR > NR PSS Correlator
class CELLSYNC_API nr_pss_correlator : public stage_block
{
public:
    using sptr = std::shared_ptr<nr_pss_correlator>;
    using stage_block::stage_block;

    /// @param scs_khz Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or
    /// `nr:30`. {15|30, shown}
    /// @param max_offset_hz Max offset (Hz): How far from 0 a block may lie: at most 50
    /// subcarriers. {0..1.5e6, shown}
    /// @param false_alarm_probability False-alarm probability: That of one timing, offset
    /// and root.
    /// @param weak_search_s Weak cells every (s): From one search for cells under the
    /// noise to the next; 0 for every dwell. {0..1e7}
    static sptr make(int scs_khz = defaults::nr::scs_khz,
                     double max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     double false_alarm_probability =
                         defaults::nr_pss_correlator::false_alarm_probability,
                     double weak_search_s = defaults::nr_pss_correlator::weak_search_s);
};

} // namespace gr::cellsync
