// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/frame.h"

/// PSS and SSS: TS 38.211 7.4.2.
namespace gr::cellsync::nr {

/// Of 1 and -1, lowest subcarrier first.
using sync_sequence = std::array<float, sync_length>;

const sync_sequence& pss(int root);
sync_sequence sss(int pci);

/// One symbol of `size` samples, without its prefix; `delay` is in samples too.
buffer<sample> pss_waveform(int root, int size, double delay = 0);

// An SSS is the product of two m-sequences, each with a shift of its own.
constexpr int sss_second_shifts = 112;
const sync_sequence& sss_first_factor();
const sync_sequence& sss_second_factor();
constexpr int sss_first_shift(int pci)
{
    return 15 * (pci / roots / sss_second_shifts) + 5 * (pci % roots);
}

} // namespace gr::cellsync::nr
