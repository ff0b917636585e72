// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// Finds the cells of several standards, on every carrier of the input.
///
/// @editor Cell Search
class CELLSYNC_API cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<cell_search>;
    using search_block::search_block;

    /// @param standard Standards: Names, separated by commas; empty for every real
    ///        standard. {shown}
    static sptr make(double sample_rate = defaults::sample_rate,
                     std::optional<double> center_hz = {},
                     const std::string& standard = "",
                     std::optional<double> max_offset_hz = {},
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::vector<int>& neighbours = {},
                     int threads = 1,
                     std::optional<double> revisit_s = {},
                     std::optional<double> ppm = {},
                     double settle_s = defaults::settle_s,
                     std::optional<double> series_s = {},
                     const std::string& utc = "",
                     const std::string& gps = "",
                     const std::string& known = "");
};

} // namespace gr::cellsync
