// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/tdscdma/receiver/chip_window.h"

#include <gr_cellsync/tdscdma_defaults.h>
#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync::tdscdma {

/// Finds each cell's multiframe timing from its phases, by the trellis. When the
/// timing is beyond doubt, the record gains `sequence`, and the phase that is left
/// corrects `offset_hz`. `last_state` rests on the last `subframes` phases alone.
class multiframe_tracker : public later_stage<phased_cell, tracked_cell>
{
public:
    /// What every dwell of full length holds.
    static constexpr int most_subframes = 19;

    struct config {
        int subframes = defaults::tdscdma_multiframe_tracker::subframes;
        /// A timing or a sequence is reported only when no other has this probability.
        double error_probability =
            defaults::tdscdma_multiframe_tracker::error_probability;
    };

    explicit multiframe_tracker(const config& settings);

    const char* name() const override { return "multiframe"; }
    void process(const dwell& input,
                 span<const phased_cell> in,
                 std::vector<tracked_cell>& out) override;

    /// The first cell's state after each of its values.
    span<const float> metric() const override { return d_metric; }

private:
    void synchronise(const dwell& input, tracked_cell& found) const;
    bool synchronise_on(interval part,
                        double least_evidence,
                        const dwell& input,
                        tracked_cell& found) const;

    tdscdma_trellis d_trellis;
    double d_least_evidence;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
