// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// Which codes one S-SCH holds.
struct table_entry {
    std::array<int, 2> codes; ///< by place, the index in its family
    int phase;                ///< of the second, in 2^phase_bits parts of a turn
};

/// By row of the codebook, then block of the frame.
using group_table = std::vector<std::vector<table_entry>>;

group_table make_group_table(const scheme& design);

/// The fewest sequences that make this many unordered pairs.
int sequences_for_pairs(int pairs);

} // namespace gr::cellsync::schemes
