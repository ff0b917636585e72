// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole search for an OFDM scheme in one block, at any sample rate.
///
/// `scheme` is a preset's name, a JSON file, or the JSON itself. `max_offset_hz=None`
/// searches the whole input. The last four parameters say what is known beforehand.
class CELLSYNC_API ofdm_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<ofdm_cell_search>;
    using search_block::search_block;

    static sptr make(double sample_rate = defaults::sample_rate,
                     const std::string& scheme = "pair-interleaved",
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::vector<int>& neighbours = {},
                     std::optional<double> frame_start = {},
                     std::optional<int> antennas = {},
                     std::optional<int> first_layer_group = {});
};

} // namespace gr::cellsync
