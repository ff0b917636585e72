// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/channel_plan.h"

namespace gr::cellsync {

/// Where one sighting puts a cell's frames. Times are the input's samples over its rate.
struct frame_mark {
    double frame_start_s = 0;
    std::optional<int> frame_number;
    double dwell_begin_s = 0;
    double dwell_end_s = 0;
    double stretch_of_input = 0; ///< names the unbroken part of the input that holds it
    bool lasts_dwell = false;
    double power_dbfs = 0;
    bool is_cut_off = false; ///< it starts or stops at this timing within the dwell

    bool shares_dwell_with(const frame_mark& other) const;
};

/// What tells the timings of one standard apart.
struct timing_scale {
    double frame_s;
    double resolution_s; ///< how far a clear cell's timing may be off
    std::optional<clock_estimate> clock;
};

/// Follows a cell's frame timing, and so tells what a sighting with its id is: the cell
/// again, be it after lost samples; its echo; or another transmitter.
class timing_history
{
public:
    enum class verdict {
        same,
        jumped, ///< the same, but samples must have been lost
        echo,   ///< adds nothing to what this dwell has shown
        unsure, ///< like `echo`, but samples were lost unless it stays
        other
    };

    explicit timing_history(const frame_mark& first) : d_latest(first) {}

    const frame_mark& latest() const { return d_latest; }

    /// From the nearer of the timings that it knows, if an echo can lie that far.
    std::optional<double> distance_s(const frame_mark& mark,
                                     const timing_scale& scale) const;

    verdict add(const frame_mark& mark, const timing_scale& scale);

    /// Whether a timing that was left has come back, which lost samples never make it do.
    bool wavers() const { return d_wavers; }

    /// Whether the latest three dwells have shown one timing. No samples were lost in the
    /// middle one then, whatever else it held.
    bool has_held() const { return d_dwells_held >= 3; }

private:
    verdict add_beside(const frame_mark& mark, const timing_scale& scale);
    verdict add_next(const frame_mark& mark, const timing_scale& scale);

    frame_mark d_latest;
    std::optional<frame_mark> d_spare;    ///< another timing, seen beside or before it
    std::optional<double> d_both_until_s; ///< the end of the first dwell that held both
    bool d_wavers = false;
    int d_dwells_held = 1;
};

} // namespace gr::cellsync
