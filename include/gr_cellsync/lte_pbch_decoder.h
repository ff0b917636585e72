// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Decodes the MIB of each confirmed LTE cell. It follows lte_pilot_verifier. Tags:
/// `mib`.
class CELLSYNC_API lte_pbch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_pbch_decoder>;
    using stage_block::stage_block;

    /// A cell that has decoded is left alone for `repeat_s`.
    static sptr make(double false_alarm_probability = 1e-6, double repeat_s = 2);
};

} // namespace gr::cellsync
