// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/gsm_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each GSM cell's operator, location area and identity from System Information 3
/// and 4, and decodes no other channel. It follows gsm_sch_decoder. Tags: `bcch`.
///
/// Metric: the soft bits of the last block that was decoded.
///
/// @editor GSM > GSM BCCH Decoder
/// @outputs cells?
class CELLSYNC_API gsm_bcch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<gsm_bcch_decoder>;
    using stage_block::stage_block;

    /// @param combine_repeats Combine repeats: Add up the repeats of a message that is
    /// too
    ///        weak alone.
    static sptr make(bool combine_repeats = defaults::gsm_bcch_decoder::combine_repeats);
};

} // namespace gr::cellsync
