// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/coding/polar.h"
#include "standards/nr/sib1/allocation.h"
#include "standards/nr/sib1/grant.h"

namespace gr::cellsync::nr {

/// The PDCCH of search space 0, with the SI-RNTI: TS 38.211 7.3.2, TS 38.212 7.3 and
/// TS 38.213 10.1.
class control_channel
{
public:
    struct candidate {
        int level; ///< the number of CCEs
        int first_cce;
    };

    control_channel(int pci, const coreset& area);

    /// The lowest level first.
    const std::vector<candidate>& candidates() const { return d_candidates; }
    allocation elements(const candidate& which, int slot, int first_symbol) const;

    bit_vector encode(const grant& sent, const candidate& which) const;
    std::optional<grant> decode(span<const float> soft, const candidate& which) const;

private:
    const polar_code& code_of(const candidate& which) const
    {
        return d_codes[which.level / 8];
    }

    int d_pci;
    coreset d_area;
    int d_cces;
    std::vector<candidate> d_candidates;
    std::vector<polar_code> d_codes; ///< for levels 4, 8 and 16
};

/// The PDSCH of a grant: TS 38.211 7.3.1 and 7.4.1.1.
allocation shared_channel(int pci, const coreset& area, int slot, const grant& given);

} // namespace gr::cellsync::nr
