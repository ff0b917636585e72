// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/chip_stream.h"

namespace gr::cellsync::wcdma {

/// A cell as it lies in a chip stream.
struct placed_cell {
    int code = 0;
    int frame_start = 0;         ///< the sample at which its symbol 0 begins
    double turns_per_symbol = 0; ///< its frequency, from the stream's
    bool diversity = false;      ///< it has a second antenna

    int start_of(int symbol) const { return frame_start + symbol * symbol_samples; }
    int antennas() const { return diversity ? 2 : 1; }
};

/// Consecutive symbols of a cell. Both numbers are even, because the pilots of two
/// antennas are told apart in pairs.
struct symbol_run {
    int first = 0;
    int count = 0;

    int end() const { return first + count; }

    /// One of `pieces` runs of `size` symbols that are spread evenly over this one.
    symbol_run piece(int index, int pieces, int size) const
    {
        const int spare_pairs = (count - size) / 2;
        return { first + 2 * (pieces > 1 ? spare_pairs * index / (pieces - 1)
                                         : spare_pairs / 2),
                 size };
    }
};

/// The symbols that lie wholly inside a stream of so many samples.
symbol_run whole_symbols(int samples, int frame_start);

/// The channel from one antenna, as the pilots of the pair at even `symbol` show it.
inline sample pair_channel(const sample* pilots, int symbol, int antenna)
{
    return antenna == 0 ? (pilots[0] + pilots[1]) / 2.0F
                        : (pilots[0] - pilots[1]) * (second_pilot_sign(symbol) / 2);
}

/// Descrambles a cell at some delays, its fingers, and despreads the CPICH and the
/// P-CCPCH.
class despreader
{
public:
    /// `delays` are in samples, and within the stream's margin.
    void run(const chip_stream& stream,
             const placed_cell& cell,
             span<const int> delays,
             symbol_run symbols);

    /// One finger, at the cell's own timing.
    span<const sample>
    pilots_of(const chip_stream& stream, const placed_cell& cell, symbol_run symbols);

    /// Divided by what antenna 1 sends, so that they are the channel itself.
    span<const sample> pilots(int finger) const { return row(d_pilots, finger); }
    span<const sample> broadcast(int finger) const { return row(d_broadcast, finger); }

private:
    span<const sample> row(span<const sample> all, int finger) const
    {
        return all.part(finger * d_symbols, d_symbols);
    }

    std::vector<int> d_offsets;
    buffer<sample> d_halves;
    buffer<sample> d_turns;
    buffer<sample> d_pilots;
    buffer<sample> d_broadcast;
    std::size_t d_symbols = 0;
};

} // namespace gr::cellsync::wcdma
