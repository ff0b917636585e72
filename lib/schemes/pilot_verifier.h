// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "schemes/broadcast.h"
#include "schemes/pilot_grid.h"
#include "schemes/wanted_cells.h"

namespace gr::cellsync::schemes {

/// Confirms a cell by its scrambled pilots, or picks it from the cells that share its
/// synchronisation signals. Measures frequency, drift and levels, and reads the broadcast
/// word.
///
/// Findings: with a record; `code` is the cell's id, `position` the dwell's first frame
/// start.
class pilot_verifier : public stage
{
public:
    struct config {
        /// Of confirming a finding that is no cell.
        double false_alarm_probability = 1e-8;
    };

    pilot_verifier(const scheme& design,
                   const stage_options& options,
                   const config& settings);

    const char* name() const override { return "pilots"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The delay profile of the first confirmed cell, with a peak of 1.
    span<const float> metric() const override { return d_metric; }

private:
    bool confirm(span<const sample> samples,
                 const cell_pilots& pilots,
                 cell_track& track,
                 finding& found);
    cell measure(const dwell& input,
                 const cell_track& track,
                 const identity& who,
                 prefix_kind prefix);
    void draw_metric();

    scheme d_design;
    search_hints d_hints;
    ofdm::expectation d_expected;
    double d_false_alarm_probability;
    pilot_grid d_coarse; ///< along a finding, for all the cells that it may be
    pilot_grid d_fine;
    broadcast_channel d_broadcast;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::schemes
