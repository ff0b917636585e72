// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"

namespace gr::cellsync::dsp {

/// Subtracts the few steady tones that each hold a tenth of the power or more. Without
/// one it costs only a few short FFTs. Returns how many there were.
int remove_tones(span<sample> samples, scratch& memory);

} // namespace gr::cellsync::dsp
