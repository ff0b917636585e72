// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/sib1/channels.h"
#include "standards/nr/sib1/message.h"

namespace gr::cellsync::nr {

/// Sends a cell's SIB1 with its grant, for a transmitter.
class sib1_broadcast
{
public:
    enum class style {
        none,
        plain,  ///< the lowest level of PDCCH, and redundancy version 0
        varied, ///< the highest level, interleaved blocks, and each version in turn
    };

    sib1_broadcast(int pci, const coreset& area, const sib1& fields, style way);

    /// `turn` counts the transmissions of a beam.
    void send(int beam, int slot, int turn, slot_grid& grid) const;

    /// The first symbol after the PDCCH of any beam.
    static int control_end(const coreset& area)
    {
        return area.first_symbol(1) + area.symbols;
    }

private:
    int d_pci;
    coreset d_area;
    style d_style;
    control_channel d_control;
    grant d_grant;
    bit_vector d_word;
};

} // namespace gr::cellsync::nr
