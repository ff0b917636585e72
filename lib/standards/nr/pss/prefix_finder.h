// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// The first of four symbols in a row whose prefixes match their ends.
struct prefix_match {
    int position; ///< where its prefix ends, to two samples
    sample turn;  ///< its phase is the offset, with a turn for each subcarrier
};

/// Gives the timing of symbols: for each symbol's time, the place that fits best, if it
/// stands out from the noise.
class prefix_finder
{
public:
    /// The threshold is over the mean power of a match in noise. The samples must outlive
    /// it.
    prefix_finder(span<const sample> samples, float threshold);

    bool is_done() const { return d_next_symbol == d_symbols; }

    /// The matches of some more symbols, which are then still in the cache. They last
    /// until the next call.
    span<const prefix_match> next();

private:
    struct kernel;

    static constexpr int symbols_per_call = 8;
    static constexpr int steps = 144; ///< of two samples: a symbol, and a little more

    /// For each step: how well a prefix that starts there matches the end.
    struct symbol_sums {
        alignas(64) std::array<float, steps> re;
        alignas(64) std::array<float, steps> im;
        float power; ///< of a sample
    };

    span<const sample> d_samples;
    float d_threshold;
    int d_symbols;
    int d_next_symbol = 0;
    std::array<symbol_sums, block_symbols> d_latest{};
    std::array<prefix_match, symbols_per_call> d_matches{};
};

} // namespace gr::cellsync::nr
