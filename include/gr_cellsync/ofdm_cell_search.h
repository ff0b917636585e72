// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole search for an OFDM scheme in one block.
///
/// @editor OFDM Schemes > OFDM Cell Search
class CELLSYNC_API ofdm_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<ofdm_cell_search>;
    using search_block::search_block;

    /// @param scheme Scheme: A preset's name (`cellsync schemes` lists them), a JSON
    ///        file, or the JSON itself. {shown}
    /// @param frame_start Known frame start: A sample at which the wanted cells begin a
    ///        frame, or None.
    /// @param antennas Known antennas: The number that the wanted cells have, or None.
    /// @param first_layer_group Known first-layer group: That of the wanted cells, or
    ///        None. {0..}
    static sptr make(double sample_rate = defaults::sample_rate,
                     const std::string& scheme = "pair-interleaved",
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::vector<int>& neighbours = {},
                     std::optional<double> frame_start = {},
                     std::optional<int> antennas = {},
                     std::optional<int> first_layer_group = {},
                     std::optional<double> revisit_s = {},
                     std::optional<double> ppm = {},
                     double settle_s = defaults::settle_s,
                     std::optional<double> series_s = {},
                     const std::string& utc = "",
                     const std::string& gps = "",
                     const std::string& known = "");
};

} // namespace gr::cellsync
