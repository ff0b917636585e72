// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Decodes the BCH of each confirmed W-CDMA cell, through to its operator. Tags: `bch`.
///
/// It follows wcdma_scrambling_correlator. The rake's `fingers` lie half a chip apart.
class CELLSYNC_API wcdma_bch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_bch_decoder>;
    using stage_block::stage_block;

    static sptr make(int fingers = defaults::wcdma_bch_decoder::fingers);
};

} // namespace gr::cellsync
