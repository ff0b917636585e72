// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"

namespace gr::cellsync::dsp {

/// Seeded random numbers (SplitMix64). Unlike the standard distributions, they are the
/// same with every library, and a new stream costs nothing.
class random
{
public:
    /// Streams of one seed are independent of each other.
    explicit random(std::uint64_t seed, std::uint64_t stream = 0) : d_state(seed)
    {
        d_state = bits() ^ stream;
        d_state = bits();
    }

    std::uint64_t bits()
    {
        std::uint64_t z = d_state += 0x9E3779B97F4A7C15U;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
        return z ^ (z >> 31);
    }

    /// From 0 to count - 1.
    int below(int count) { return static_cast<int>(bits() % count); }

    /// From 0 up to 1.
    double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

    /// Complex Gaussian noise of power 1.
    sample noise()
    {
        const float radius = std::sqrt(-std::log(static_cast<float>(1 - uniform())));
        return radius * phasor(uniform());
    }

private:
    std::uint64_t d_state;
};

} // namespace gr::cellsync::dsp
