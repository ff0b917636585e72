// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/stage_block.h>
#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync {

/// Decodes each TD-SCDMA cell's BCH, through to its frame number and operator.
///
/// It follows tdscdma_multiframe_tracker. Tags: `bch`. The false-alarm probability is per
/// block.
class CELLSYNC_API tdscdma_bch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<tdscdma_bch_decoder>;
    using stage_block::stage_block;

    static sptr make(double false_alarm_probability =
                         defaults::tdscdma_bch_decoder::false_alarm_probability);
};

} // namespace gr::cellsync
