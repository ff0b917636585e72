// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/findings.h"
#include "standards/nr/pbch/block_reader.h"

namespace gr::cellsync::nr {

/// A block whose MIB has been read.
struct decoded_block : known_block {
    bool shows_candidates = false; ///< no other L_max fits
};

/// Reads the MIB of one cell from the blocks of one dwell: from the best alone, or else
/// from the sum of all beams and bursts so far.
///
/// The blocks of different half-frames differ by a code word that depends only on their
/// frame numbers. Those are not known, so each way in which they can differ is summed,
/// and the sums that agree best are decoded.
class mib_reader
{
public:
    /// `likely_candidates` is the L_max to try first.
    mib_reader(const block_format& format, block_reader& reader, int likely_candidates);

    /// Takes the blocks of one more candidate, whose position is in the dwell.
    std::optional<decoded_block> add(const block_candidate& candidate);

private:
    struct soft_block {
        block_place place;
        int pilot_index;
        double score;
        block_format::data_values data; ///< equalised, and weighted by its reliability
    };
    /// For each block, the change of the scrambled payload from the first block's.
    using differences = std::vector<std::uint32_t>;

    void add_blocks(std::vector<block_place> places);
    std::optional<decoded_block> decode(span<const soft_block> blocks) const;
    std::optional<decoded_block> decode(span<const soft_block> blocks,
                                        const burst_pattern& pattern) const;
    /// Empty when the first block's fields do not fit the pilots of all.
    std::optional<differences> differences_of(span<const soft_block> blocks,
                                              const burst_pattern& pattern,
                                              const mib& first) const;

    const block_format* d_format;
    block_reader* d_reader;
    int d_likely_candidates;
    std::vector<soft_block> d_blocks; ///< the best first
};

} // namespace gr::cellsync::nr
