// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// Decodes the BCH of each confirmed W-CDMA cell, with or without STTD: frame number,
/// operator, area code and cell identity. It follows wcdma_scrambling_correlator. Tags:
/// `bch`.
///
/// Metric: the 540 soft bits of a block of the strongest cell.
///
/// @editor W-CDMA > W-CDMA BCH Decoder
/// @outputs cells?
class CELLSYNC_API wcdma_bch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<wcdma_bch_decoder>;
    using stage_block::stage_block;

    /// @param fingers Rake fingers: They lie half a chip apart, so a path takes about
    ///        three. {1..24}
    static sptr make(int fingers = defaults::wcdma_bch_decoder::fingers);
};

} // namespace gr::cellsync
