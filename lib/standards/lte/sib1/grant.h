// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/sib1/subframe.h"

namespace gr::cellsync::lte {

/// Where and how system information is sent: a DCI of format 1A or 1C for the SI-RNTI,
/// TS 36.212 5.3.3.1.3 and 5.3.3.1.4.
struct grant {
    bool compact = false;     ///< format 1C, which is always distributed
    bool distributed = false; ///< of the virtual resource blocks
    bool second_gap = false;
    int first_rb = 0; ///< virtual
    int rbs = 0;
    int block_bits = 0;
    int redundancy_version = 0;

    /// Its values must be ones that the format can state.
    bit_vector pack(const cell_format& cell) const;

    /// The length tells the format. Empty when the fields make no sense.
    static std::optional<grant>
    unpack(span<const std::uint8_t> dci, const cell_format& cell, int sfn);

    /// The physical resource blocks of slot 0 or 1, lowest first: TS 36.211 6.2.3.
    std::vector<int> physical_rbs(int n_rb, int slot) const;
};

/// Without the CRC.
int dci_bits(const cell_format& cell, bool compact);

/// Where in format 1A the two bits of the redundancy version begin.
int redundancy_version_place(const cell_format& cell);

/// The version that goes with a frame of SIB1: TS 36.321 5.3.1.
int usual_redundancy_version(int sfn);

/// The smallest transport block of that format that holds so many bits.
int block_bits_for(int message_bits, bool compact);

/// How many virtual resource blocks can be distributed.
int distributed_rbs(int n_rb, bool second_gap);

/// Format 1C counts resource blocks in steps: TS 36.213 table 7.1.6.3-1.
constexpr int compact_step(int n_rb) { return n_rb < 50 ? 2 : 4; }

} // namespace gr::cellsync::lte
