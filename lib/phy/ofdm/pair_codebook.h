// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

namespace gr::cellsync::ofdm {

/// The words of an S-SCH. Each is the sum of two short codes, times a scrambling sequence
/// chosen by the P-SCH number. The pair names the group and the block of the frame: in
/// LTE, by its order, the half.
///
/// Layout, weights and any scrambling by the partner are folded into the short codes, so
/// one detector serves every scheme, and correlates each code once however many words
/// share it.
struct pair_codebook {
    struct short_code {
        int first_subcarrier;
        int stride;
        buffer<sample> values;
    };
    using pair = std::array<int, 2>; ///< indices into `codes`

    std::vector<buffer<sample>> scrambling; ///< by P-SCH number; every value of modulus 1
    std::vector<short_code> codes;
    std::vector<std::vector<pair>> groups; ///< by group, then block of the frame

    int subcarriers() const { return length(scrambling.front()); }
    int blocks() const { return length(groups.front()); }

    /// The index of `code`, which is added unless it is there already.
    int intern(const short_code& code);

    /// Writes what a cell sends.
    void word(int primary, int group, int block, span<sample> out) const;

    /// Correlates descrambled subcarriers with every short code. `gathered` is scratch.
    void correlate(span<const sample> received,
                   span<sample> by_code,
                   buffer<sample>& gathered) const;

    /// Likewise, with one.
    sample correlate(span<const sample> received, int code) const;
};

} // namespace gr::cellsync::ofdm
