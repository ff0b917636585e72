// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nbiot_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Reads each NB-IoT cell's operators, tracking area, identity and band from SIB1-NB. It
/// follows nbiot_npbch_decoder. Tags: `sib1`.
///
/// Metric: the soft bits of the last subframe of SIB1-NB that was read.
///
/// @editor NB-IoT > NB-IoT SIB1 Decoder
/// @outputs cells?
class CELLSYNC_API nbiot_sib1_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<nbiot_sib1_decoder>;
    using stage_block::stage_block;

    /// @param combine_s Combine for (s): How long repeats are added up before starting
    ///        again, as the message may have changed. {0..1e7}
    static sptr make(double combine_s = defaults::nbiot_sib1_decoder::combine_s);
};

} // namespace gr::cellsync
