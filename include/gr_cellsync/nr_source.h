// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/nr_defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// One NR cell with its SIB1, without noise. Its power is that of a full symbol of its
/// SSB, and its offset that of the SSB's centre.
///
/// @editor NR > NR Source
class CELLSYNC_API nr_source : public source_block
{
public:
    using sptr = std::shared_ptr<nr_source>;
    using source_block::source_block;

    /// @param id PCI: The physical cell identity. {0..1007}
    /// @param scs_khz Spacing (kHz): Of the subcarriers. {15|30, shown}
    /// @param beams Beams: The indices of the blocks that are sent; empty for 0 alone.
    /// {0..7, shown}
    /// @param ssb_period_ms Period (ms): From one burst to the next. {5|10|20|40|80|160}
    /// @param sfn {0..1023}
    /// @param area_code {0..16777215}
    /// @param cell_identity {0..68719476735}
    static sptr make(double sample_rate = defaults::nr::sample_rate,
                     int id = 0,
                     int scs_khz = defaults::nr::scs_khz,
                     const std::vector<int>& beams = {},
                     int ssb_period_ms = 20,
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
