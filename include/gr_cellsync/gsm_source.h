// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

namespace gr::cellsync {

/// The beacon carrier of one GSM cell, without noise.
///
/// @editor GSM > GSM Source
class CELLSYNC_API gsm_source : public source_block
{
public:
    using sptr = std::shared_ptr<gsm_source>;
    using source_block::source_block;

    /// @param id BSIC: Eight times the network colour code, plus the base station's.
    /// {0..63}
    /// @param frame_number First frame number: Of the frame that begins at `frame_start`.
    ///        {0..2715647}
    /// @param load Load: The share of the spare bursts that are random, not dummies.
    /// @param area_code {0..65535}
    /// @param cell_identity {0..65535}
    static sptr make(double sample_rate = defaults::sample_rate,
                     int id = 0,
                     int frame_number = 0,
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
