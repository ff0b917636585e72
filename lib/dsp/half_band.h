// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

/// Filters that halve a rate without delay: out[n] lies at in[2 n].
namespace gr::cellsync::dsp::half_band {

/// `out` has a multiple of this many samples.
constexpr int tile = 64;

/// So many samples are read before in[0], and beyond the two of the last output.
constexpr int reach = 24;

/// Mean powers, which come at almost no cost.
struct powers {
    float in = 0; ///< of every second sample
    float out = 0;
};

/// Flat to 0.42 of the new rate either side. What folds into that is 53 dB down at its
/// edge, and 90 dB down within 0.28 of the middle.
powers halve(const sample* in, span<sample> out);

/// A shorter one, for a rate that will be halved again. It does as well for half of that
/// band.
powers halve_roughly(const sample* in, span<sample> out);

} // namespace gr::cellsync::dsp::half_band
