// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// Where the two codes of an S-SCH lie. `place` is 0 for the first and 1 for the second.
class code_layout
{
public:
    /// Throws std::invalid_argument when the codes do not fit.
    explicit code_layout(const scheme& design);

    int code_length(int place) const { return length(d_positions[place]); }

    /// Of each chip: its subcarrier, or its instant in the layout "time".
    const std::vector<int>& positions(int place) const { return d_positions[place]; }

    /// Those among the subcarriers that the receiver takes, counted from the first of
    /// these.
    std::vector<int> seen_positions(int place) const;
    buffer<sample> seen_part(const buffer<sample>& values) const;

    /// From one chip of a code to the next.
    int spacing() const { return d_positions[0][1] - d_positions[0][0]; }

    /// The S-SCH's subcarriers with only these chips on them.
    buffer<sample> subcarriers(int place, span<const sample> chips) const;

private:
    int d_subcarriers;
    int d_unseen; ///< at either edge

    bool d_in_time;
    std::array<std::vector<int>, 2> d_positions;
};

/// A code from all the subcarriers of an S-SCH, without the empty ones around and
/// between.
ofdm::pair_codebook::short_code shortened(span<const sample> subcarriers);

} // namespace gr::cellsync::schemes
