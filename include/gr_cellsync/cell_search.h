// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// Finds the cells of several standards, on every carrier of the input.
class CELLSYNC_API cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<cell_search>;
    using search_block::search_block;

    /// The parameters are those of search_options.
    static sptr make(double sample_rate = 1.92e6,
                     std::optional<double> center_hz = {},
                     const std::string& standard = "",
                     std::optional<double> max_offset_hz = {},
                     double max_clock_ppm = 120,
                     const std::vector<int>& neighbours = {},
                     int threads = 1);
};

} // namespace gr::cellsync
