// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/lte_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each LTE cell's operators, tracking area, identity and band from SIB1. It
/// follows lte_pbch_decoder. Tags: `sib1`.
///
/// It gets the cell's full width from the front_end that opens the chain, whose input
/// must cover the cell: 192 kS/s for each resource block.
///
/// Metric: the soft bits of the last transmission of SIB1 that was found.
///
/// @editor LTE > LTE SIB1 Decoder
/// @outputs cells?
class CELLSYNC_API lte_sib1_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<lte_sib1_decoder>;
    using stage_block::stage_block;

    /// @param retry_s Longest pause (s): A cell that keeps failing is tried ever more
    ///        rarely, but at least this often. {0..1e6}
    static sptr make(double retry_s = defaults::lte_sib1_decoder::retry_s);
};

} // namespace gr::cellsync
