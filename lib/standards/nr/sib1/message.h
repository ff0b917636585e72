// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::nr {

/// Who a cell belongs to, as its SIB1 says: TS 38.331 6.2.2 and 6.3.2, in unaligned PER.
struct sib1 {
    std::vector<plmn> plmns; ///< of every entry

    // Each entry has these; they are the first one's.
    std::optional<int> area_code;
    std::int64_t cell_identity = 0;

    /// Throws std::invalid_argument for what a SIB1 cannot say.
    static sib1 from_record(const cell& record);
    void describe(cell& record) const;

    /// With one entry, and none of the optional parts.
    bit_vector bits() const;
    /// Empty for another message, or a malformed one.
    static std::optional<sib1> from_bits(span<const std::uint8_t> bits);
};

} // namespace gr::cellsync::nr
