// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <optional>

namespace gr::cellsync::nr {

/// A transport block of one code block on base graph 2, with its CRC, sent as QPSK:
/// TS 38.212 7.2, 5.3.2 and 5.4.2. Soft values are positive for a 0.
class ldpc_code
{
public:
    static constexpr int largest_block = 3824;

    explicit ldpc_code(int block_bits);

    /// The length of a code word, its bits that are never sent included.
    int size() const { return columns * d_lifting; }

    bit_vector encode(span<const std::uint8_t> block) const;

    /// Which bit of the word each of `sent` bits is, in redundancy version `rv`.
    std::vector<int> sources(int rv, int sent) const;

    /// From a soft value for each bit of the word. Empty unless the parity checks and the
    /// CRC hold, and for a block of zeros, which silence would give.
    std::optional<bit_vector> decode(span<const float> soft) const;

private:
    static constexpr int columns = 52;
    static constexpr int data_columns = 10;
    static constexpr int core_rows = 4; ///< the others each add one parity column

    struct edge {
        int start; ///< of its column in the word
        int shift;
    };

    /// Adds the bits that a row checks, of the columns below `end_column`, to `sums`.
    void add_row(int row,
                 int end_column,
                 const bit_vector& word,
                 span<std::uint8_t> sums) const;
    bool is_consistent(const bit_vector& word) const;

    int d_block_bits;
    int d_filler_start;
    int d_lifting = 0;
    std::vector<std::vector<edge>> d_rows;
};

} // namespace gr::cellsync::nr
