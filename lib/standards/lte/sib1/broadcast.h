// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/lte/sib1/message.h"
#include "standards/lte/sib1/pdcch.h"

namespace gr::cellsync::lte {

/// The transmitter's side of SIB1: it chooses a control region and a grant, and makes
/// the bursts.
class sib1_broadcast
{
public:
    /// The values of a scene's `sib1`.
    enum class style { none, localized, distributed, compact };

    /// `tdd_config` counts only in TDD.
    sib1_broadcast(const cell_format& cell,
                   const sib1& fields,
                   int tdd_config,
                   style how);

    /// PCFICH, and where they belong PDCCH and PDSCH.
    const std::vector<burst>& bursts(int sfn, int subframe) const;

private:
    static constexpr int repetitions = 4; // TS 36.331 5.2.1.2

    std::array<std::vector<burst>, subframes_per_frame> d_without_sib1;
    std::array<std::vector<burst>, repetitions> d_with_sib1;
};

} // namespace gr::cellsync::lte
