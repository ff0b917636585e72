// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/channel_plan.h"

namespace gr::cellsync {

/// How much stronger a carrier is `reach_hz` above its centre than that far below it.
struct spectrum_tilt {
    double db;
    double reach_hz;
};

/// One carrier as it appears in the input.
struct seen_carrier {
    const standard* kind;
    cell record; ///< of its strongest cell, with what the others know of the carrier
    std::optional<clock_estimate> clock;
    std::optional<spectrum_tilt> tilt;
};

/// Where a carrier lies: where it appears, or as an alias one sample rate from there.
struct unfolding {
    int alias_side = 1; ///< of the likelier alias: 1 for above, -1 for below
    double alias_chance = 0;
    double direct_chance = 1;
    bool needs_drift = false;  ///< a better one would tell
    bool hides_alias = false;  ///< it is alone, and its alias would show no trace
    bool defies_drift = false; ///< it fits no channel in any of its places

    bool is_alias() const { return alias_chance > 0.95; }
    bool is_direct() const { return direct_chance > 0.75; }
};

/// Judges the carriers of one tuning together; they are given strongest first.
///
/// A radio's filter lets carriers from beyond the sampled band alias into it. Each way to
/// place all carriers is weighed by how likely it makes what was seen: that each lies in
/// a band and on the raster, that all show one crystal, that none overlap, and the slope
/// that the filter has left across them.
std::vector<unfolding>
unfold(const std::vector<seen_carrier>& carriers, double center_hz, double rate_hz);

} // namespace gr::cellsync
