// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/finding_tags.h"
#include "phy/ofdm/findings.h"

namespace gr::cellsync {

inline void exchange(tag_keys& keys, ofdm::symbol_timing& found)
{
    keys("code", found.primary);
    keys("layout", found.prefix_index);
}

inline void exchange(tag_keys& keys, ofdm::frame_timing& found)
{
    keys("code", found.cell_number);
    keys("layout", found.layout_index);
}

} // namespace gr::cellsync
