// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pbch/block_reader.h"

namespace gr::cellsync::nr {

/// What the pilots say of blocks that have the same index in different bursts.
struct pilot_match {
    int pilot_index = 0;
    double step_turns = 0;
    std::vector<double> delays; ///< of each block
};

/// Tries the eight DM-RS and every step of the phase. Empty unless the best DM-RS stands
/// out by itself, which it does not when only the SSS is that of the cell.
std::optional<pilot_match> match_pilots(const block_format& format,
                                        span<const received_block> blocks);

} // namespace gr::cellsync::nr
