// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// out[n] = the sum of taps[k] in[n + k].
void filter(const sample* in, span<const float> taps, span<sample> out);

/// Of values that are not negative.
float largest(span<const float> values);

} // namespace gr::cellsync::dsp
