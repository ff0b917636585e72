// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One LTE cell, without noise. Its power is that of the central six resource blocks when
/// they are full.
///
/// @editor LTE > LTE Source
class CELLSYNC_API lte_source : public source_block
{
public:
    using sptr = std::shared_ptr<lte_source>;
    using source_block::source_block;

    /// @param id PCI: The physical cell identity. {0..503}
    /// @param duplex Duplex: The type of frame. {FDD|TDD, shown}
    /// @param cp Cyclic prefix: Seven symbols in a slot, or six. {normal|extended}
    /// @param ports Antenna ports: Those with reference signals. {1|2|4, shown}
    /// @param n_rb Resource blocks: The bandwidth, from 1.4 to 20 MHz.
    ///        {6|15|25|50|75|100, shown}
    /// @param sfn {0..1023}
    /// @param area_code {0..65535}
    /// @param cell_identity {0..268435455}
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
