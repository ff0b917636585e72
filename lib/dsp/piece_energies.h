// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// Writes the energy of each run of `size` samples, a multiple of 8.
void piece_energies(const sample* a, std::size_t size, span<float> out);

/// The same of a - mean, which it also writes to `rest`, in one pass. That may be `a`, or
/// the next part of a stream that is not in the cache. Returns the sum of the rest.
sample piece_energies(
    const sample* a, std::size_t size, span<float> out, sample mean, sample* rest);

} // namespace gr::cellsync::dsp
