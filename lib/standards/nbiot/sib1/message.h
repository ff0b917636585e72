// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"
#include "phy/eutra/access_info.h"

/// SystemInformationBlockType1-NB in unaligned PER: TS 36.331 6.7.2.
namespace gr::cellsync::nbiot {

/// A whole BCCH-DL-SCH-Message-NB, with usual values in the other fields. There must be a
/// band.
bit_vector
pack_sib1(const eutra::access_info& fields, bool is_in_band, bool has_same_pci);

/// Empty when the bits are no SIB1-NB. Any bits are safe.
std::optional<eutra::access_info> unpack_sib1(span<const std::uint8_t> block);

} // namespace gr::cellsync::nbiot
