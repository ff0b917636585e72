// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// The length-31 Gold sequence of TS 36.211 7.2.
class gold_sequence
{
public:
    /// Starts `skipped` bits into the sequence.
    explicit gold_sequence(std::uint32_t c_init, int skipped = 0) : d_x2(c_init)
    {
        for (int rest = 1600 + skipped; rest > 0; rest -= longest_step)
            advance(rest < longest_step ? rest : longest_step);
    }

    std::uint8_t next_bit()
    {
        const auto bit = static_cast<std::uint8_t>((d_x1 ^ d_x2) & 1U);
        advance(1);
        return bit;
    }

    /// The next two bits as a QPSK symbol of power 1: TS 36.211 7.1.2.
    sample next_qpsk()
    {
        const std::uint32_t bits = d_x1 ^ d_x2;
        advance(2);
        return qpsk(bits & 1U, (bits >> 1) & 1U);
    }

    static sample qpsk(unsigned first, unsigned second)
    {
        constexpr float level = 0.70710678F;
        return { first != 0 ? -level : level, second != 0 ? -level : level };
    }

private:
    static constexpr int longest_step = 28; // the feedback reaches 3 bits into 31

    void advance(int count)
    {
        const std::uint32_t mask = (1U << count) - 1;
        const std::uint32_t new_x1 = (d_x1 ^ (d_x1 >> 3)) & mask;
        const std::uint32_t new_x2 =
            (d_x2 ^ (d_x2 >> 1) ^ (d_x2 >> 2) ^ (d_x2 >> 3)) & mask;
        d_x1 = (d_x1 >> count) | (new_x1 << (31 - count));
        d_x2 = (d_x2 >> count) | (new_x2 << (31 - count));
    }

    std::uint32_t d_x1 = 1;
    std::uint32_t d_x2;
};

} // namespace gr::cellsync::dsp
