// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/sib1/control_region.h"

#include <array>

/// The coding of PCFICH and of PDCCH for the SI-RNTI: TS 36.212 5.3.3 and 5.3.4,
/// TS 36.211 6.7.1 and 6.8.2.
namespace gr::cellsync::lte {

/// Repeated, these are the codeword of a CFI.
bit_vector cfi_pattern(int cfi);
dsp::gold_sequence pcfich_scrambling(int pci, int subframe);
burst pcfich_burst(const cell_format& cell, int subframe, int cfi);

/// A run of control channel elements.
struct cce_run {
    int first;
    int count;
};

/// TS 36.213 table 9.1.1-1
constexpr std::array<cce_run, 6> common_candidates{
    { { 0, 8 }, { 8, 8 }, { 0, 4 }, { 4, 4 }, { 8, 4 }, { 12, 4 } }
};

/// One DCI in SIB1's subframe, and its place.
struct control_message {
    control_region region;
    cce_run place{};
    bit_vector dci;
};

constexpr int dci_crc_bits = 16;

/// The DCI with its CRC, masked with the SI-RNTI.
bit_vector with_si_crc(bit_vector dci);

/// The circular buffer of a DCI for the SI-RNTI.
bit_vector encode_dci(const bit_vector& dci);

dsp::gold_sequence pdcch_scrambling(int pci, int first_cce);
burst pdcch_burst(const cell_format& cell, const control_message& message);

} // namespace gr::cellsync::lte
