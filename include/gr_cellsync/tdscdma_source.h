// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One TD-SCDMA cell, without noise.
///
/// The parameters are the keys of a scene's cell. `sequence` is a run such as "S1,S1,S2"
/// that repeats, and `load` the share of the slots TS1 to TS6 in use.
class CELLSYNC_API tdscdma_source : public source_block
{
public:
    using sptr = std::shared_ptr<tdscdma_source>;
    using source_block::source_block;

    static sptr make(double sample_rate = 2.56e6,
                     int id = 0,
                     const std::string& sequence = "S1",
                     int sfn = 0,
                     double load = defaults::load,
                     double uplink_db = 0,
                     const std::string& mcc = "001",
                     const std::string& mnc = "01",
                     int area_code = 1,
                     std::int64_t cell_identity = 1,
                     double power_dbfs = defaults::power_dbfs,
                     double offset_hz = 0,
                     double frame_start = 0,
                     std::uint64_t seed = 0);
};

} // namespace gr::cellsync
