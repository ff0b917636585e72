// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole search for an OFDM scheme in one block.
class CELLSYNC_API ofdm_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<ofdm_cell_search>;
    using search_block::search_block;

    /// The parameters are those of search_options and search_hints.
    static sptr make(double sample_rate = 1.92e6,
                     const std::string& scheme = "pair-interleaved",
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     const std::vector<int>& neighbours = {},
                     std::optional<double> frame_start = {},
                     std::optional<int> antennas = {},
                     std::optional<int> first_layer_group = {});
};

} // namespace gr::cellsync
