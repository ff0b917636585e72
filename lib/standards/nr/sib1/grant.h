// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/sib1/coreset.h"

#include <optional>

namespace gr::cellsync::nr {

/// DCI format 1_0 for the SI-RNTI (TS 38.212 7.3.1.2.1), and the PDSCH that it describes
/// (TS 38.214 5.1).
struct grant {
    int first_rb = 0; ///< virtual
    int rb_count = 1;
    int time_row = 0; ///< of default table A
    bool is_interleaved = false;
    int mcs = 0;
    int rv = 0;

    static int bit_count(const coreset& area);
    bit_vector bits(const coreset& area) const;

    /// Empty when it is for other system information, or could not be that of a SIB1.
    static std::optional<grant> from_bits(span<const std::uint8_t> bits,
                                          const coreset& area);

    /// The physical resource blocks, in the order in which the data fill them.
    std::vector<int> blocks(const coreset& area) const;
    std::vector<int> pilot_symbols(const coreset& area) const;
    /// Those that hold data. A PDSCH of two symbols has data between its pilots too.
    std::vector<int> data_symbols(const coreset& area) const;

    /// The size of the transport block; 0 when it is too large for a SIB1.
    int block_bits(const coreset& area) const;
};

} // namespace gr::cellsync::nr
