// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Writes the energy of a - mean in each run of `size` samples, a multiple of 8. Returns
/// the sum of a - mean over all runs.
sample
piece_energies(const sample* a, std::size_t size, span<float> out, sample mean = 0);

} // namespace gr::cellsync::dsp
