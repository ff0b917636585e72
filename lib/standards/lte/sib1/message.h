// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::lte {

/// What system information block 1 says of a cell's identity: TS 36.331 6.2.2.
struct sib1 {
    std::vector<plmn> plmns; ///< 1 to 6; the first is the primary one
    int area_code = 0;
    std::int64_t cell_identity = 0;
    std::optional<int> band;

    /// A whole BCCH-DL-SCH message in unaligned PER, with usual values in the other
    /// fields. There must be a band.
    bit_vector pack(std::optional<int> tdd_config) const;

    /// Empty when the bits are no SIB1. Any bits are safe.
    static std::optional<sib1> unpack(span<const std::uint8_t> block);

    /// From a scene's cell. Throws std::invalid_argument for a value that cannot be sent.
    static sib1 from_record(const cell& record, bool tdd);

    void describe(cell& record) const;
};

} // namespace gr::cellsync::lte
