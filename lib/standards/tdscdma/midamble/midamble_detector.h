// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/tdscdma/dwpts/sync_bank.h"
#include "standards/tdscdma/midamble/midamble_test.h"
#include "standards/tdscdma/receiver/path_fit.h"
#include "standards/tdscdma/receiver/track_refiner.h"

#include <gr_cellsync/tdscdma_defaults.h>

#include <deque>

namespace gr::cellsync::tdscdma {

/// Confirms a cell, and tells it from the others of its group, by TS0's midamble; then
/// measures its frequency, drift and level. The pilots of each confirmed cell are
/// subtracted, and the timings around it searched again for the cells that it hid.
class midamble_detector : public later_stage<dwpts_peak, found_cell>
{
public:
    struct config {
        /// Of confirming a finding that is no cell.
        double false_alarm_probability =
            defaults::tdscdma_midamble_detector::false_alarm_probability;
    };

    explicit midamble_detector(const config& settings);

    const char* name() const override { return "midamble"; }
    void process(const dwell& input,
                 span<const dwpts_peak> in,
                 std::vector<found_cell>& out) override;

    /// The first cell's midamble power at each lag within `echo_reach`, with a peak of 1.
    span<const float> metric() const override { return d_metric; }

private:
    struct candidate {
        dwpts_peak peak;
        bool sync_is_gone = false; ///< it shares a SYNC-DL that has been subtracted
    };

    bool identify(span<const sample> samples,
                  const candidate& next,
                  cell_track& track,
                  found_cell& found);
    retiming
    follow(span<const sample> samples, const midamble_chips& code, cell_track& track);
    bool is_alias(span<const sample> samples, const cell_track& track, int id);
    bool is_confirmed(int id, const cell_track& track) const;
    bool is_stray_midamble(int id);
    void refine(span<const sample> samples, cell_track& track, found_cell& found);
    cell measure(const dwell& input, const found_cell& found);
    void plot(span<const sample> samples, const cell_track& track, int id);
    void look_beside(const dwell& input,
                     span<const sample> rest,
                     const cell_track& track,
                     const found_cell& known);

    double d_threshold;
    std::deque<candidate> d_queue;
    std::vector<timed_key> d_confirmed; ///< in this dwell, by its own positions
    chip_window d_sync{ sync_field, 0 };
    chip_window d_midamble;
    midamble_test d_test;
    pilot_fit d_pilots;
    sync_bank d_bank;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
