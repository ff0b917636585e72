// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/crs.h"

#include "dsp/gold.h"

namespace gr::cellsync::eutra {

void crs_values(int pci, frame_layout layout, int slot, int symbol, span<sample> out)
{
    constexpr int most_rbs = 110;
    const int in_frame = dsp::wrap(slot, slots_per_frame);
    const int c_init = 1024 * (7 * (in_frame + 1) + symbol + 1) * (2 * pci + 1) +
                       2 * pci + (layout.extended_cp ? 0 : 1);
    dsp::gold_sequence sequence(c_init, 2 * most_rbs - length(out));
    for (sample& pilot : out)
        pilot = sequence.next_qpsk();
}

int crs_subcarrier(int pci, frame_layout layout, int port, int slot, int symbol)
{
    const bool has_pilots =
        port < 2 ? symbol == 0 || symbol == layout.symbols_per_slot() - 3 : symbol == 1;
    if (!has_pilots)
        return -1;
    const int turn = port < 2 ? (symbol == 0 ? 0 : 1) : dsp::wrap(slot, 2);
    return (3 * (port + turn) + pci) % pilot_spacing;
}

bool is_crs(int pci, frame_layout layout, int ports, int slot, int symbol, int subcarrier)
{
    for (int port = 0; port < ports; ++port)
        if (subcarrier % pilot_spacing == crs_subcarrier(pci, layout, port, slot, symbol))
            return true;
    return false;
}

} // namespace gr::cellsync::eutra
