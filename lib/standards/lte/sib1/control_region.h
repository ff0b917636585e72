// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/sib1/subframe.h"

/// Where the control channels lie: TS 36.211 6.2.4, 6.7.4, 6.8.5 and 6.9.3.
namespace gr::cellsync::lte {

constexpr int highest_cfi = 3;
constexpr int elements_per_cce = 36;

/// What the layout of a subframe's control region depends on, besides the cell.
struct control_region {
    int cfi = 1;
    int phich_factor = 1; ///< m_i of TS 36.211 table 6.9-1; always 1 in FDD

    int symbols(const cell_format& cell) const
    {
        return cfi + (cell.n_rb() <= 10 ? 1 : 0);
    }

    /// The elements of the common search space, CCE after CCE: 16, or as many as there
    /// are. None when the region is too short for the cell's PHICH.
    std::vector<element> common_space(const cell_format& cell) const;
};

std::vector<element> pcfich_elements(const cell_format& cell);

} // namespace gr::cellsync::lte
