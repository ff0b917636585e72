// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One TD-SCDMA cell, without noise.
class CELLSYNC_API tdscdma_source : public source_block
{
public:
    using sptr = std::shared_ptr<tdscdma_source>;
    using source_block::source_block;

    /// The parameters are the keys of a scene's cell: see docs/tdscdma.md.
    static sptr make(double sample_rate = 2.56e6,
                     int id = 0,
                     const std::string& sequence = "S1",
                     int sfn = 0,
                     double load = 0.5,
                     double uplink_db = 0,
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
