// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Decodes each TD-SCDMA cell's BCH in the multiframes that S1 announces, through to its
/// frame number and operator. It follows tdscdma_multiframe_tracker. Tags: `bch`.
///
/// Metric: the soft bits of the last block decoded (704).
///
/// @editor TD-SCDMA > TD-SCDMA BCH Decoder
/// @outputs cells?
class CELLSYNC_API tdscdma_bch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_bch_decoder>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per block.
    static sptr make(double false_alarm_probability =
                         defaults::tdscdma_bch_decoder::false_alarm_probability);
};

} // namespace gr::cellsync
