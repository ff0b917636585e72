// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync::eutra {

/// What a system information block 1 says of a cell's identity: TS 36.331 6.2.2
/// and 6.7.2.
struct access_info {
    static constexpr int most_plmns = 6;
    static constexpr int area_code_bits = 16;
    static constexpr int identity_bits = 28;
    static constexpr int highest_band = 256;

    std::vector<plmn> plmns; ///< the first is the primary one
    int area_code = 0;
    std::int64_t cell_identity = 0;
    std::optional<int> band;

    /// From a scene's cell. Throws std::invalid_argument for a value that cannot be sent.
    static access_info from_record(const cell& record, bool tdd);

    void describe(cell& record) const;
};

} // namespace gr::cellsync::eutra
