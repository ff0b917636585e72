// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/diversity.h"
#include "standards/lte/sib1/subframe_channel.h"

namespace gr::cellsync::lte {

/// Demodulates the cells that share one received subframe, one after the other.
class subframe_receiver
{
public:
    subframe_grid& grid() { return d_grid; }

    /// Estimates a cell's channel from the grid. The calls below concern that cell.
    void select(const cell_format& cell, int subframe);
    const cell_format& selected() const { return d_cell; }

    /// Two descrambled soft bits for each element, weighted by its signal-to-noise ratio,
    /// so that those of different subframes can be added. Valid until the next call.
    span<const float> soft_bits(span<const element> elements,
                                dsp::gold_sequence scrambling);

    void subtract_pilots() { d_channel.subtract_pilots(d_grid); }

    /// Takes a burst out of the grid, at the level at which it is found there.
    void subtract(const burst& sent);

private:
    void gather(span<const element> elements);
    void estimate_noise(span<const element> elements);

    cell_format d_cell;
    subframe_grid d_grid;
    subframe_channel d_channel;
    buffer<sample> d_received;
    port_channels d_channels;
    buffer<sample> d_symbols;
    buffer<sample> d_precoded;
    buffer<float> d_powers;
    buffer<float> d_noise;
    buffer<float> d_soft;
};

} // namespace gr::cellsync::lte
