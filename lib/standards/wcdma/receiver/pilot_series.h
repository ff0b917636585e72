// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/despreader.h"

namespace gr::cellsync::wcdma {

/// The noise power in values whose wanted part changes slowly.
float noise_from_differences(span<const sample> values);

/// The CPICH symbols of one finger over a whole dwell: the long sums that prove a cell.
class pilot_series
{
public:
    struct evidence {
        /// Where there is no pilot, it passes x with a probability under exp(-x).
        double score;
        double power;
    };

    void assign(span<const sample> pilots, int first_symbol);

    // Both take out the frequency that they find, and return it in turns per symbol.

    /// For a frequency anywhere within half the symbol rate.
    double find_frequency();

    /// For one that is known to a few hundred hertz.
    double refine_frequency();

    /// Compares each pair of symbols with the eight symbols before it. That is short
    /// enough for any fading, and the whole dwell's sum still reaches Ec/Io of -35 dB.
    evidence test(int antenna) const;

    /// Of one symbol.
    double noise_power() const { return 2 * noise_from_differences(d_pairs[0]); }

private:
    void turn(double turns_per_symbol);

    buffer<sample> d_symbols;
    std::array<buffer<sample>, 2> d_pairs;
    int d_first_symbol = 0;
};

} // namespace gr::cellsync::wcdma
