// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/source_block.h>

#include <optional>

namespace gr::cellsync {

/// One cell of an OFDM scheme, without noise.
class CELLSYNC_API ofdm_source : public source_block
{
public:
    using sptr = std::shared_ptr<ofdm_source>;
    using source_block::source_block;

    /// The parameters are the keys of a scene's cell: see docs/ofdm-schemes.md. An empty
    /// `cp` or `ports` takes the first that the scheme lists.
    static sptr make(double sample_rate = 1.92e6,
                     const std::string& scheme = "pair-interleaved",
                     int id = 0,
                     const std::string& cp = "",
                     std::optional<int> ports = {},
                     int sfn = 0,
                     int cell_identity = 0,
                     double load = 0.5,
                     double power_dbfs = -20,
                     double offset_hz = 0,
                     double frame_start = 0,
                     std::uint64_t seed = 0);
};

} // namespace gr::cellsync
