// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each LTE cell's operators, tracking area, identity and band from SIB1. It
/// follows lte_pbch_decoder; a cell wider than the stream needs a front_end that opens
/// the chain. Tags: `sib1`.
class CELLSYNC_API lte_sib1_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_sib1_decoder>;
    using stage_block::stage_block;

    /// A cell that keeps failing is tried ever more rarely, but at least every `retry_s`.
    static sptr make(double retry_s = 5);
};

} // namespace gr::cellsync
