// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/sib1/coreset.h"

namespace gr::cellsync::nr {

/// The elements of one PDCCH or PDSCH in a slot: QPSK data, and the DM-RS among them.
struct allocation {
    struct pilot_symbol {
        int symbol;
        buffer<sample> pilots; ///< for all resource blocks of the coreset
    };

    std::vector<int> blocks; ///< in the order in which the data fill them
    int bundle_rb = 0;       ///< the precoding may change after each so many
    std::vector<pilot_symbol> pilot_symbols;
    int first_pilot = 0; ///< in a resource block
    int pilot_step = 0;
    float pilot_level = 1;
    std::vector<int> data_symbols; ///< in those with pilots, the data lie between them
    std::uint32_t scrambling = 0;  ///< c_init

    int bit_count() const;
    void send(span<const std::uint8_t> bits, slot_grid& grid) const;

    /// The soft bits, descrambled, positive for a 0, and on one scale for any slot. From
    /// `doubtful_symbol` on, the symbols may have a phase that those before do not show.
    std::vector<float> receive(const slot_grid& grid,
                               int doubtful_symbol = symbols_per_slot) const;
};

} // namespace gr::cellsync::nr
