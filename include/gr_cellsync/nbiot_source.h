// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One NB-IoT cell, without noise. Its power is that of a subframe that is full.
///
/// @editor NB-IoT > NB-IoT Source
class CELLSYNC_API nbiot_source : public source_block
{
public:
    using sptr = std::shared_ptr<nbiot_source>;
    using source_block::source_block;

    /// @param id Cell id: The narrowband physical cell identity. {0..503}
    /// @param operation_mode Operation mode: Where it lies with regard to an LTE carrier.
    ///        {standalone|guardband|inband-same-pci|inband-different-pci, shown}
    /// @param ports Antenna ports: Those with reference signals. {1|2, shown}
    /// @param sfn {0..1023}
    /// @param area_code {0..65535}
    /// @param cell_identity {0..268435455}
    static sptr make(double sample_rate = defaults::sample_rate,
                     int id = 0,
                     const std::string& operation_mode = "standalone",
                     int ports = 1,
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
