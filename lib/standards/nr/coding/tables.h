// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstdint>

/// Tables of TS 38.212 and TS 38.214.
namespace gr::cellsync::nr::tables {

/// 38.212 table 5.3.1.2-1, below 512: from the least reliable position to the most.
extern const std::array<std::int16_t, 512> polar_sequence;
/// 38.212 table 5.3.1.1-1.
extern const std::array<std::uint8_t, 164> polar_input_order;
/// 38.212 table 5.4.1.1-1.
extern const std::array<std::uint8_t, 32> polar_subblock_order;

struct ldpc_entry {
    int row;
    int column;
    std::array<std::int16_t, 8> shifts; ///< by the set of the lifting size
};
/// 38.212 table 5.3.2-3, row after row.
extern const std::array<ldpc_entry, 197> ldpc_base_graph_2;

/// 38.214 table 5.1.3.2-1.
extern const std::array<std::int16_t, 93> transport_block_sizes;

} // namespace gr::cellsync::nr::tables
