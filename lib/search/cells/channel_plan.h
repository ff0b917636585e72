// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// The receiver's clock error as the drift of a cell's timing shows it.
struct clock_estimate {
    double ppm;
    double error_ppm;
};

/// Fills in `frequency_hz`, `band` and `channel` of a cell seen at `seen_hz`, where they
/// can be told, and then refines `clock_ppm` from the carrier.
///
/// A cheap crystal moves a carrier by more than the raster's step, so rounding may name
/// the wrong channel. The drift is independent evidence: the channel is the one whose
/// distance from `seen_hz` means the same error as the drift does.
void settle_channel(const standard& kind,
                    double seen_hz,
                    const std::optional<clock_estimate>& clock,
                    cell& record);

} // namespace gr::cellsync
