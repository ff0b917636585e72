// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"

#include <optional>

namespace gr::cellsync::utra {

/// Measures the slope across a carrier from a code's correlation. A slope moves the
/// spectrum's centroid, and so turns the peak's two flanks against each other.
class tilt_meter
{
public:
    /// The tilt is that between two frequencies this share of the chip rate either side.
    static constexpr double reach_share = 0.25;

    /// The correlation at its peak, and half a chip either side.
    void add(sample early, sample peak, sample late)
    {
        d_turn += ((late - early) * std::conj(peak)).imag();
        d_power += dsp::power(peak);
    }

    /// Positive when the upper side is the stronger.
    std::optional<double> tilt_db() const
    {
        // A gain of exp(a f), with f in chip rates, turns them by 4 a / pi^2.
        constexpr double db_per_neper = 8.686;
        if (!(d_power > 0))
            return std::nullopt;
        return db_per_neper * 2 * reach_share * pi * pi / 4 * d_turn / d_power;
    }

private:
    double d_turn = 0;
    double d_power = 0;
};

} // namespace gr::cellsync::utra
