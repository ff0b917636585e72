// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "standards/nr/pbch/mib.h"

namespace gr::cellsync::nr {

/// What may be an SS/PBCH block. `position` is where the prefix of its PSS ends.
struct block_candidate : finding {
    int code = 0; ///< the root of the PSS, and the PCI once the SSS has been matched

    /// It is weak, and stands out only with the blocks at multiples of the usual period
    /// from it, as `clock_ppm` stretches that.
    bool repeats = false;

    cell_key key() const { return { code, offset_hz }; }

    /// Calls visit(position) for those blocks, or for itself, where `count` samples hold
    /// the whole block.
    template <class Visitor>
    void for_each_block(double rate_hz, int count, const Visitor& visit) const
    {
        if (!holds_block(position, count))
            return;
        const double period = usual_period_s * rate_hz * stretch();
        const int reach =
            repeats && period > symbol_samples ? static_cast<int>(count / period) : 0;
        for (int n = -reach; n <= reach; ++n)
            if (holds_block(position + n * period, count))
                visit(position + n * period);
    }
};

/// A cell whose MIB has been decoded. `position` is the first frame start in the dwell.
struct found_cell : finding {
    int pci = 0;
    mib fields; ///< as in the first half of that frame

    /// The symbols' phases are those of an oscillator of this frequency, at the ends of
    /// their prefixes (TS 38.211 5.4). It is minus the carrier's frequency when that is
    /// known, and else is known only modulo the rate of the symbols.
    double rotation_hz = 0;

    /// How much later the frame starts if the burst has the other of cases B and C; 0
    /// when the blocks have shown which it is.
    double other_case_shift = 0;

    cell_key key() const { return { pci, offset_hz }; }
};

/// Whether frames that start this far apart, in seconds, can be those of one transmitter
/// that was last seen `unseen_s` ago.
inline bool same_timing(double apart_s, double unseen_s)
{
    constexpr double tolerance_s = 100e-6; // echoes, and the two symbols between cases
    return std::abs(std::remainder(apart_s, frame_s)) <
           tolerance_s + 2e-6 * default_max_clock_ppm * std::abs(unseen_s);
}

} // namespace gr::cellsync::nr
