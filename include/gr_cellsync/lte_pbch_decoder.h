// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Decodes the MIB of each confirmed LTE cell, again every `repeat_s`.
///
/// It follows lte_pilot_verifier. Tags: `mib`. The false-alarm probability is per cell
/// and dwell.
class CELLSYNC_API lte_pbch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_pbch_decoder>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::lte_pbch_decoder::false_alarm_probability,
                     double repeat_s = defaults::lte_pbch_decoder::repeat_s);
};

} // namespace gr::cellsync
