// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <complex>
#include <vector>

namespace gr::cellsync {

/// Finds where in a TD-SCDMA multiframe a subframe lies, from the phase of its SYNC-DL
/// against its midamble. A constant turn of all the phases, which a frequency offset
/// causes, makes no difference.
///
/// States 1 to 4 are the subframes of S1, and 5 to 8 those of S2.
class CELLSYNC_API tdscdma_trellis
{
public:
    static constexpr int fewest_subframes = 6;
    static constexpr int usual_subframes = 8;

    /// Each decision rests on the last `subframes` values alone.
    explicit tdscdma_trellis(int subframes = usual_subframes);

    /// Takes a subframe's SYNC-DL channel times the conjugate of its midamble channel.
    /// Returns that subframe's state, or 0 until there have been enough values.
    int push(std::complex<float> value);

    /// Forgets all the values.
    void reset() { d_values.clear(); }

    int subframes() const { return d_subframes; }

private:
    int d_subframes;
    std::vector<std::complex<float>> d_values;
};

} // namespace gr::cellsync
