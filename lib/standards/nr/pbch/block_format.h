// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/coding/polar.h"
#include "standards/nr/pbch/mib.h"
#include "standards/nr/sync_signals.h"

#include <optional>

namespace gr::cellsync::nr {

/// What the SS/PBCH blocks of one cell hold: TS 38.211 7.3.3, 7.4.1.4 and 7.4.3.1, and
/// the coding of TS 38.212 7.1.
class block_format
{
public:
    static constexpr int pilot_count = 144;
    static constexpr int data_count = 432;
    using data_values = std::array<sample, data_count>;

    explicit block_format(int pci);
    int pci() const { return d_pci; }

    /// Where the DM-RS and the data lie in a grid's values.
    span<const int> pilot_places() const { return d_pilot_places; }
    span<const int> data_places() const { return d_data_places; }
    span<const sample> pilots(int pilot_index) const { return d_pilots[pilot_index]; }

    /// PSS, SSS and DM-RS, with zeros for the data.
    block_grid known_part(int pilot_index) const;
    block_grid whole(const mib& fields, const burst_pattern& pattern, int index) const;

    /// The payload, interleaved and scrambled. code_word() is linear in it.
    std::uint32_t scrambled(const mib& fields) const;
    static polar_code::word code_word(std::uint32_t scrambled);

    /// From the equalised data of the block with this index.
    polar_code::soft_word soft_word(const data_values& data, int index) const;

    /// Empty unless a word of the list passes the CRC and is a MIB.
    std::optional<mib> decode(const polar_code::soft_word& soft) const;

private:
    std::uint32_t payload_mask(std::uint32_t interleaved) const;

    int d_pci;
    sync_sequence d_sss;
    std::vector<int> d_pilot_places;
    std::vector<int> d_data_places;
    std::array<std::array<sample, pilot_count>, most_beams> d_pilots;
    std::array<std::uint32_t, 4> d_payload_masks{}; ///< by bits 2 and 1 of the SFN
    bit_vector d_scrambling;                        ///< a block's worth for each index
};

} // namespace gr::cellsync::nr
