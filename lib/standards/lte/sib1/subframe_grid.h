// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/lte/sib1/subframe.h"

#include <map>

namespace gr::cellsync::lte {

/// The share of a cell's subcarriers that the input holds.
double covered_share(const dwell& input, double offset_hz, int n_rb);

/// The resource elements of one received subframe, over the cell's whole bandwidth.
/// Those that the input does not cover are zero.
class subframe_grid
{
public:
    /// Whether the dwell holds the subframe that begins with that slot of the track.
    static bool fits(const dwell& input, const cell_track& track, int slot);

    /// The subframe must fit.
    void read(const dwell& input, const cell_track& track, int slot, int n_rb);

    sample& operator[](element at) { return d_values[index_of(at)]; }
    sample operator[](element at) const { return d_values[index_of(at)]; }

private:
    int index_of(element at) const { return at.symbol * d_subcarriers + at.subcarrier; }

    int d_subcarriers = 0;
    std::map<std::pair<int, int>, ofdm::symbol_codec> d_codecs; ///< by their two sizes
    buffer<sample> d_wide_samples;
    buffer<sample> d_values;
};

} // namespace gr::cellsync::lte
