// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/pulse.h"

#include <cmath>

namespace gr::cellsync::utra {

double root_raised_cosine(double chips)
{
    // The formula is 0/0 at its centre and where `edge` is 1, and smooth through both.
    constexpr double nudge = 1e-6;
    double t = std::abs(chips);
    if (t < nudge || std::abs(4 * roll_off * t - 1) < nudge)
        t += 4 * nudge;
    const double edge = 4 * roll_off * t;
    return (std::sin(pi * t * (1 - roll_off)) +
            edge * std::cos(pi * t * (1 + roll_off))) /
           (pi * t * (1 - edge * edge));
}

buffer<float> pulse_taps(double samples_per_chip, int half_length, double delay)
{
    buffer<float> taps;
    for (int tap = -half_length; tap <= half_length; ++tap)
        taps.push_back(
            static_cast<float>(root_raised_cosine((tap - delay) / samples_per_chip)));
    return taps;
}

} // namespace gr::cellsync::utra
