// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::lte {

/// The master information block, TS 36.331 6.2.2.
struct mib {
    static constexpr int bits = 24;

    int n_rb = 6;
    bool phich_extended = false;
    int phich_resource = 2; ///< 0 to 3, for 1/6, 1/2, 1 and 2
    int sfn = 0;            ///< of the first of the block's four frames
    int spare = 0;          ///< 10 bits; later releases use some

    bit_vector pack() const;

    /// Empty when the bandwidth is none that exists.
    static std::optional<mib> unpack(span<const std::uint8_t> block);

    /// From a scene's cell. Throws std::invalid_argument for a value that cannot be sent.
    static mib from_record(const cell& record);

    /// Fills in all of its fields but the frame number.
    void describe(cell& record) const;
};

} // namespace gr::cellsync::lte
