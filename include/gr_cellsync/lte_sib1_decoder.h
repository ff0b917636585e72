// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each LTE cell's operators, tracking area, identity and band from SIB1.
///
/// It follows lte_pbch_decoder, and gets the cell's full width from the front_end that
/// opens the chain. Tags: `sib1`. A cell that keeps failing is tried at least every
/// `retry_s`.
class CELLSYNC_API lte_sib1_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_sib1_decoder>;
    using stage_block::stage_block;

    static sptr make(double retry_s = defaults::lte_sib1_decoder::retry_s);
};

} // namespace gr::cellsync
