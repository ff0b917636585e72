// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/bcch/bcch.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::gsm {

/// What System Information 3 and 4 say of who a cell is: TS 44.018 9.1.35 and 9.1.36.
struct system_information {
    plmn network;
    int area_code = 0;
    std::optional<int> cell_identity; ///< not in SI4

    /// Empty for any other message, and for one that makes no sense.
    static std::optional<system_information> read(const octets& message);

    /// Where neither is due, SI2 with no neighbours.
    octets write(scheduled due) const;

    void fill(cell& record) const;
};

} // namespace gr::cellsync::gsm
