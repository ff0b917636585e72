// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/band_levels.h"

#include <array>

namespace gr::cellsync {

/// A strong cell makes a great one.
enum class change { none, slight, great };

/// Says where the spectrum of a dwell differs from that of the dwells before. A cell that
/// comes on the air adds power, and in steady noise that shows about as soon as its
/// synchronisation signals do, at almost no cost.
class change_watch
{
public:
    /// `width_hz` is that of the signals that are wanted.
    change_watch(double input_rate_hz, double width_hz)
        : d_rate_hz(input_rate_hz), d_width_hz(width_hz)
    {
    }

    void take(const band_levels& dwell);

    /// Whether a signal centred between two offsets may have come in the last dwell.
    change between(double low_hz, double high_hz) const;

    /// Until then, traffic passes for a change.
    bool knows_the_spread() const { return d_dwells > fewest_for_a_spread; }

private:
    static constexpr int remembered = 15;
    static constexpr int fewest_for_a_spread = 4;

    /// The logarithm of the power in one stretch of the band.
    struct history {
        std::array<float, remembered> levels{};
        float rise = 0;  ///< of the last above the usual
        float score = 0; ///< the same in standard deviations
    };

    void note(history& place, double level, double least_deviation) const;

    double d_rate_hz;
    double d_width_hz;
    std::vector<history> d_steps;   ///< each by itself
    std::vector<history> d_windows; ///< as wide as a signal, about each step
    std::int64_t d_dwells = 0;
};

} // namespace gr::cellsync
