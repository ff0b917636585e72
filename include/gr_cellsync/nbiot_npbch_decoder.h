// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nbiot_defaults.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync {

/// Confirms each NB-IoT cell by its pilots, and decodes its MIB-NB from up to 64 frames:
/// operation mode, antenna ports and frame number. It follows nbiot_nsss_detector.
/// Tags: `npbch`.
///
/// Metric: the 200 soft bits of one frame.
///
/// @editor NB-IoT > NB-IoT NPBCH Decoder (MIB-NB)
/// @outputs cells?
class CELLSYNC_API nbiot_npbch_decoder : public stage_block
{
public:
    using sptr = std::shared_ptr<nbiot_npbch_decoder>;
    using stage_block::stage_block;

    /// @param false_alarm_probability False-alarm probability: Per cell and dwell.
    static sptr make(double false_alarm_probability =
                         defaults::nbiot_npbch_decoder::false_alarm_probability);
};

} // namespace gr::cellsync
