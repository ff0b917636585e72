// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One W-CDMA cell, without noise.
class CELLSYNC_API wcdma_source : public source_block
{
public:
    using sptr = std::shared_ptr<wcdma_source>;
    using source_block::source_block;

    /// The parameters are the keys of a scene's cell: see docs/wcdma.md.
    static sptr make(double sample_rate = 7.68e6,
                     int id = 0,
                     bool sttd = false,
                     bool tstd = false,
                     int sfn = 0,
                     double load = 0.5,
                     double sch_db = -12,
                     double pccpch_db = -12,
                     const std::string& mcc = "001",
                     const std::string& mnc = "01",
                     int area_code = 1,
                     int cell_identity = 1,
                     double power_dbfs = -20,
                     double offset_hz = 0,
                     double frame_start = 0,
                     std::uint64_t seed = 0);
};

} // namespace gr::cellsync
