// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/despreader.h"

namespace gr::cellsync::wcdma {

/// Follows the channel of each finger through a stream, and combines the P-CCPCH. Fingers
/// lie half a chip apart, so that together they follow any pulse and any timing.
class rake
{
public:
    /// `delays` has the strongest first.
    void
    receive(const chip_stream& stream, const placed_cell& cell, span<const int> delays);

    const placed_cell& cell() const { return d_cell; }
    span<const int> delays() const { return d_delays; }
    symbol_run symbols() const { return d_symbols; }

    /// Of any of symbols(), without the cell's own frequency.
    sample channel(int antenna, int finger, int symbol) const
    {
        return d_channels[row(antenna, finger) + (symbol - d_symbols.first) / 2];
    }

    /// One value for each of symbols(): what was sent, times the power of its channel.
    span<const sample> broadcast() const { return d_combined; }
    span<const float> channel_power() const { return d_gains; }

private:
    std::size_t row(int antenna, int finger) const
    {
        return (antenna * d_delays.size() + finger) * (d_symbols.count / 2);
    }

    void load_pairs(int antenna, int finger);
    sample window_sum(int pair, int reach, float& count) const;
    int best_reach() const;
    void smooth(int reach, sample* channel) const;
    void combine(int finger);

    placed_cell d_cell;
    std::vector<int> d_delays;
    symbol_run d_symbols;
    despreader d_despreader;
    buffer<sample> d_pairs;
    buffer<sample> d_running_sums;
    buffer<sample> d_channels;
    buffer<sample> d_combined;
    buffer<float> d_gains;
};

} // namespace gr::cellsync::wcdma
