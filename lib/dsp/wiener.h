// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Designs the least-mean-square interpolator of a stationary process on whole positions.
///
/// `correlation[d]` is E[h(k + d) conj(h(k))] and must reach every distance that occurs.
/// Values are seen at `observed`, with white noise of power `noise`. `weights` gets one
/// row of observed.size() for each of the positions 0 to correlation.size() - 1.
void design_wiener(span<const sample> correlation,
                   float noise,
                   span<const int> observed,
                   buffer<sample>& weights);

} // namespace gr::cellsync::dsp
