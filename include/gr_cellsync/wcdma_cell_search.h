// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// The whole W-CDMA search in one block.
class CELLSYNC_API wcdma_cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<wcdma_cell_search>;
    using search_block::search_block;

    /// The parameters are those of search_options.
    static sptr make(double sample_rate = 7.68e6,
                     std::optional<double> center_hz = {},
                     std::optional<double> max_offset_hz = 150e3,
                     double max_clock_ppm = 120,
                     const std::vector<int>& neighbours = {});
};

} // namespace gr::cellsync
