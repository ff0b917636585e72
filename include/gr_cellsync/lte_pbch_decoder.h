// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Decodes the MIB of each confirmed LTE cell: bandwidth, antenna ports and frame number.
/// It follows lte_pilot_verifier. Tags: `mib`.
///
/// Metric: the soft bits of one frame of the last cell decoded (480, or 432 with the
/// extended prefix).
///
/// @editor LTE > LTE PBCH Decoder (MIB)
/// @outputs cells?
class CELLSYNC_API lte_pbch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_pbch_decoder>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per cell and dwell.
    /// @param repeat_s Decode again after (s): How long a cell's MIB is trusted. {0..1e6}
    static sptr make(double false_alarm_probability =
                         defaults::lte_pbch_decoder::false_alarm_probability,
                     double repeat_s = defaults::lte_pbch_decoder::repeat_s);
};

} // namespace gr::cellsync
