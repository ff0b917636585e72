// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::utra {

/// TS 25.104 6.8.1 and TS 25.105 6.8.1.
constexpr double roll_off = 0.22;

/// The root-raised-cosine pulse, `chips` from its centre. Its energy is 1 chip.
double root_raised_cosine(double chips);

/// The pulse as a filter of 2 * half_length + 1 taps, centred `delay` samples after the
/// middle one. The squares of the taps sum to about `samples_per_chip`, so chips of power
/// 1 give a signal of power 1.
buffer<float> pulse_taps(double samples_per_chip, int half_length, double delay = 0);

} // namespace gr::cellsync::utra
