// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nr_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each NR cell's operators, tracking area and identity from SIB1. It follows
/// nr_pbch_decoder. Tags: `sib1`.
///
/// It gets the full width of CORESET#0 from the front_end that opens the chain, whose
/// input must cover most of it.
///
/// Metric: the soft bits of the last transmission of SIB1 that was found.
///
/// @editor NR > NR SIB1 Decoder
/// @outputs cells?
class CELLSYNC_API nr_sib1_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<nr_sib1_decoder>;
    using stage_block::stage_block;

    /// @param scs_khz Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or
    /// `nr:30`. {15|30, shown}
    /// @param retry_s Longest pause (s): A cell that keeps failing is tried ever more
    /// rarely, but at least this often. {0..1e7}
    static sptr make(int scs_khz = defaults::nr::scs_khz,
                     double retry_s = defaults::nr_sib1_decoder::retry_s);
};

} // namespace gr::cellsync
