// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/source_block.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync {

/// One W-CDMA cell, without noise: SCH, CPICH, a real BCH and traffic. Its power is that
/// at full load, and the CPICH lies 10 dB under it.
///
/// @editor W-CDMA > W-CDMA Source
class CELLSYNC_API wcdma_source : public source_block
{
public:
    using sptr = std::shared_ptr<wcdma_source>;
    using source_block::source_block;

    /// @param id Scrambling code: The number of the primary code. {0..511}
    /// @param sttd STTD: Transmit diversity on the P-CCPCH. {shown}
    /// @param tstd TSTD: The SCH goes out on the two antennas in turn.
    /// @param sfn {0..4095}
    /// @param sch_db SCH level (dB): Relative to the cell's power. {-200..-1}
    /// @param pccpch_db P-CCPCH level (dB): Relative to the cell's power. {-200..-1}
    /// @param area_code {0..65535}
    /// @param cell_identity {0..268435455}
    static sptr make(double sample_rate = 7.68e6,
                     int id = 0,
                     bool sttd = false,
                     bool tstd = false,
                     int sfn = 0,
                     double load = defaults::load,
                     double sch_db = defaults::wcdma_source::sch_db,
                     double pccpch_db = defaults::wcdma_source::pccpch_db,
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
