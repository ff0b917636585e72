// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/pilots.h"

#include "standards/schemes/signals/sequences.h"

namespace gr::cellsync::schemes {

cell_pilots::cell_pilots(const scheme& design, const identity& who, prefix_kind prefix)
    : d_lowest_subcarrier(design.id_of(who) % pilot_spacing)
{
    auto bits = pn_sequence(pn_use::pilots,
                            design.pilot_seed << 19 | static_cast<int>(prefix) << 18 |
                                who.antenna_choice << 16 | design.id_of(who));
    for (auto& values : d_values)
        for (sample& value : values)
            value = bits.next_qpsk();
}

} // namespace gr::cellsync::schemes
