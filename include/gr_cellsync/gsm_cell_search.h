// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole GSM search in one block. With no maximum offset, it searches every channel
/// of the input.
///
/// @editor GSM > GSM Cell Search
class CELLSYNC_API gsm_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<gsm_cell_search>;
    using search_block::search_block;

    static sptr make(double sample_rate = defaults::sample_rate,
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = defaults::max_offset_hz,
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::vector<int>& neighbours = {},
                     std::optional<double> revisit_s = {},
                     std::optional<double> ppm = {},
                     double settle_s = defaults::settle_s,
                     std::optional<double> series_s = {},
                     const std::string& utc = "",
                     const std::string& gps = "",
                     const std::string& known = "");
};

} // namespace gr::cellsync
