// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"
#include "phy/eutra/access_info.h"

namespace gr::cellsync::lte {

/// What system information block 1 says of a cell's identity: TS 36.331 6.2.2.
struct sib1 : eutra::access_info {
    /// A whole BCCH-DL-SCH message in unaligned PER, with usual values in the other
    /// fields. There must be a band.
    bit_vector pack(std::optional<int> tdd_config) const;

    /// Empty when the bits are no SIB1. Any bits are safe.
    static std::optional<sib1> unpack(span<const std::uint8_t> block);

    /// From a scene's cell. Throws std::invalid_argument for a value that cannot be sent.
    static sib1 from_record(const cell& record, bool tdd);
};

} // namespace gr::cellsync::lte
