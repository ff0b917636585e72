// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_matrix.h"
#include "phy/ofdm/sync_format.h"

namespace gr::cellsync::ofdm {

/// Matches S-SCH symbols against every word of a codebook for two half frames. Word
/// `2 * group + half` says that the even half frames are that half of the group's frame.
///
/// Coherent detection weights each symbol by its channel, and sums even and odd half
/// frames apart. A word's metric adds its two codes in the one and its other two in the
/// other, so a single S-SCH serves as well as many.
class word_matcher
{
public:
    word_matcher(pair_codebook codebook, pair_detection method);

    const pair_codebook& codebook() const { return d_codebook; }

    /// Forgets all symbols. Those that follow are descrambled for this P-SCH number.
    void start(int primary);
    void add(int half_frame, span<const sample> values, span<const sample> channel);

    /// Compares the symbols with the words; false when they hold nothing.
    bool match();

    /// By word; the larger, the better.
    span<const float> matches() const { return d_matches; }

    /// On noise this is distributed as the sum of terms() powers of mean 1, or lower.
    /// Interference that repeats in every frame does not inflate it.
    double score(int word) const;
    int terms() const
    {
        return d_method == pair_detection::non_coherent ? parities() : 1;
    }

    /// Its angle is that of the S-SCH against the channel.
    sample correlation(int word) const;

private:
    /// The short codes that lie on the same subcarriers.
    struct code_set {
        std::vector<int> codes;
        dsp::sample_matrix conjugates;
    };

    void correlate_codes(span<const sample> values, span<sample> by_code);
    int symbols() const { return d_symbols[0] + d_symbols[1]; }
    int parities() const { return std::min(d_symbols[0], 1) + std::min(d_symbols[1], 1); }
    void add_powers(int parity, span<const sample> values);
    void match_all();
    void match_in_turn();

    pair_codebook d_codebook;
    pair_detection d_method;
    std::vector<pair_codebook::pair> d_pairs; ///< by word: what the even half frames hold
    std::vector<int> d_first_codes;
    buffer<float> d_energies; ///< of each of those pairs

    std::vector<code_set> d_code_sets;

    int d_primary = 0;
    std::array<int, 2> d_symbols{};          ///< by parity of the half frame
    std::array<buffer<sample>, 2> d_sums;    ///< likewise
    std::array<buffer<sample>, 2> d_by_code; ///< likewise
    buffer<sample> d_descrambled;
    buffer<sample> d_gathered;
    buffer<sample> d_by_member;
    buffer<float> d_matches;
};

} // namespace gr::cellsync::ofdm
