// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/findings.h"

namespace gr::cellsync::nbiot {

/// The master information block, MIB-NB: TS 36.331 6.7.2.
struct mib {
    static constexpr int bits = 34;
    static constexpr int frames = 64; // that carry one

    enum operation { same_pci, different_pci, guard_band, standalone };

    /// Of the first of those frames: its SFN, and above that two bits of the hyper-SFN.
    int number = 0;
    int sib1_schedule = 0;
    int value_tag = 0;
    operation mode = standalone;
    int raster_offset_hz = 0;
    bool host_has_four_ports =
        false; ///< else as many as the cell; only for different_pci

    bit_vector pack() const;

    /// Makes a block that of another frame.
    static void renumber(bit_vector& block, std::int64_t number);

    /// Empty when a field has a reserved value.
    static std::optional<mib> unpack(span<const std::uint8_t> block);

    /// The mode and raster offset of a scene's cell. Throws std::invalid_argument for a
    /// value that cannot be sent.
    static mib from_record(const cell& record);

    void describe(cell& record) const;
    sib1_format format_of_sib1(int ports) const;
};

} // namespace gr::cellsync::nbiot
