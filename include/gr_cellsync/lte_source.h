// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One LTE cell, without noise.
///
/// The parameters are the keys of a scene's cell. `load` is the share of resource blocks
/// in use.
class CELLSYNC_API lte_source : public source_block
{
public:
    using sptr = std::shared_ptr<lte_source>;
    using source_block::source_block;

    static sptr make(double sample_rate = defaults::sample_rate,
                     int id = 0,
                     const std::string& duplex = "FDD",
                     const std::string& cp = "normal",
                     int ports = 1,
                     int n_rb = 6,
                     int sfn = 0,
                     double load = defaults::load,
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
