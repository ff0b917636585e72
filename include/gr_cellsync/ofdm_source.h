// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

#include <optional>

namespace gr::cellsync {

/// One cell of an OFDM scheme, without noise. Its power is that of the central 72
/// subcarriers when they are full. Frame number and cell identity are sent by a scheme
/// with a broadcast word.
///
/// @editor OFDM Schemes > OFDM Source
class CELLSYNC_API ofdm_source : public source_block
{
public:
    using sptr = std::shared_ptr<ofdm_source>;
    using source_block::source_block;

    /// @param scheme Scheme: A preset's name (`cellsync schemes` lists them), a JSON
    ///        file, or the JSON itself. {shown}
    /// @param cp Cyclic prefix: Normal or extended; empty for the first that the scheme
    ///        lists.
    /// @param ports Antennas: None for the first number that the scheme lists.
    static sptr make(double sample_rate = defaults::sample_rate,
                     const std::string& scheme = "pair-interleaved",
                     int id = 0,
                     const std::string& cp = "",
                     std::optional<int> ports = {},
                     int sfn = 0,
                     std::int64_t cell_identity = 0,
                     double load = defaults::load,
                     double power_dbfs = defaults::power_dbfs,
                     double offset_hz = 0,
                     double frame_start = 0,
                     std::uint64_t seed = 0);
};

} // namespace gr::cellsync
