// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

/// The rhythms of a signal, in its own samples. The likeliest come first.
struct signal_clocks {
    /// After which pilots and synchronisation signals come again.
    std::vector<double> repeat_samples;

    /// Of an OFDM symbol with its prefix, or of a bit of MSK.
    std::vector<double> symbol_samples;
};

/// Needs neither the sample rate nor the carrier. Noise shows none.
signal_clocks measure_clocks(span<const sample> samples);

} // namespace gr::cellsync
