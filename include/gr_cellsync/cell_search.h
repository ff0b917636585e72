// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/search_block.h>

namespace gr::cellsync {

/// Finds the cells of several standards, on every carrier of the input.
///
/// `standard` lists names, separated by commas; empty means every real standard.
/// `max_offset_hz` limits how far from the centre a carrier may lie.
class CELLSYNC_API cell_search : public search_block
{
public:
    using sptr = std::shared_ptr<cell_search>;
    using search_block::search_block;

    static sptr make(double sample_rate = defaults::sample_rate,
                     std::optional<double> center_hz = {},
                     const std::string& standard = "",
                     std::optional<double> max_offset_hz = {},
                     double max_clock_ppm = defaults::max_clock_ppm,
                     const std::vector<int>& neighbours = {},
                     int threads = 1);
};

} // namespace gr::cellsync
