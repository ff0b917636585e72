// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/bits.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::rrc {

/// PLMN-Identity in unaligned PER: TS 36.331 6.3.4 and TS 38.331 6.3.2. An entry of a
/// list leaves out an MCC that is that of the entry before, which is `previous`.
void append_plmn(bit_vector& bits, const plmn& network, const plmn& previous);

/// Empty when it is malformed.
std::optional<plmn> read_plmn(dsp::bit_reader& reader, const plmn& previous);

} // namespace gr::cellsync::rrc
