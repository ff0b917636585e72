// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One TD-SCDMA cell, without noise. Its power is that of the beacon in TS0, and of
/// SYNC-DL.
///
/// @editor TD-SCDMA > TD-SCDMA Source
class CELLSYNC_API tdscdma_source : public source_block
{
public:
    using sptr = std::shared_ptr<tdscdma_source>;
    using source_block::source_block;

    /// @param id Cell parameter: It sets the SYNC-DL, midamble and scrambling codes.
    ///        {0..127}
    /// @param sequence Sequence: A run such as S1,S1,S2 that repeats. {shown}
    /// @param load Load: The share of the slots TS1 to TS6 in use.
    /// @param uplink_db Uplink level (dB): Relative to the cell's power. {-100..100}
    /// @param area_code {0..65535}
    /// @param cell_identity {0..268435455}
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
