// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Decodes the BCH of each confirmed W-CDMA cell: frame number, operator, area code and
/// cell identity. It follows wcdma_scrambling_correlator. Tags: `bch`.
class CELLSYNC_API wcdma_bch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_bch_decoder>;
    using stage_block::stage_block;

    /// The rake's `fingers` lie half a chip apart, so a path takes about three.
    static sptr make(int fingers = 8);
};

} // namespace gr::cellsync
