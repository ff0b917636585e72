// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/signals.h"

namespace gr::cellsync::nbiot {

/// Adds to totals[shift][id] the power of the correlation of `values` with that NSSS.
void add_nsss_powers(const nsss_values& values,
                     const std::array<float*, nsss_shifts>& totals);

} // namespace gr::cellsync::nbiot
