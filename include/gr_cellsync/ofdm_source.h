// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

#include <optional>

namespace gr::cellsync {

/// One cell of an OFDM scheme, without noise.
///
/// `scheme` is a preset's name, a JSON file, or the JSON itself. The other parameters are
/// the keys of a scene's cell. `cp` and `ports` default to the first that the scheme
/// lists.
class CELLSYNC_API ofdm_source : public source_block
{
public:
    using sptr = std::shared_ptr<ofdm_source>;
    using source_block::source_block;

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
