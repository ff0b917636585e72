// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

namespace gr::cellsync::ofdm {

/// The words of an S-SCH. Each is the sum of two short codes, times a scrambling sequence
/// chosen by the P-SCH number. The pair names the group, and its order the half of the
/// frame.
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
    std::vector<std::array<pair, 2>> groups; ///< by group, then half of the frame

    /// The index of `code`, which is added unless it is there already.
    int intern(const short_code& code);

    /// Writes what a cell sends.
    void word(int primary, int group, int half, span<sample> out) const;

    /// Correlates descrambled subcarriers with every short code.
    void correlate(span<const sample> received, span<sample> by_code) const;
};

} // namespace gr::cellsync::ofdm
