// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole LTE search in one block.
class CELLSYNC_API lte_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<lte_cell_search>;
    using search_block::search_block;

    /// The parameters are those of search_options.
    static sptr make(double sample_rate = 1.92e6,
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
