// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/findings.h"
#include "standards/schemes/pilots/pilot_grid.h"
#include "standards/schemes/signals/broadcast.h"
#include "standards/schemes/wanted_cells.h"

#include <gr_cellsync/ofdm_defaults.h>

namespace gr::cellsync::schemes {

/// A cell that its pilots have confirmed. `position` is the first frame start in the
/// dwell.
struct found_cell : finding {
    int id = 0;
    int prefix_index = 0; ///< among the scheme's

    cell_key key() const { return { id, offset_hz }; }
};

/// Confirms a cell by its scrambled pilots, or picks it from the cells that share its
/// synchronisation signals. Measures frequency, drift and levels, and reads the broadcast
/// word.
class pilot_verifier : public later_stage<ofdm::frame_timing, found_cell>
{
public:
    struct config {
        /// Of confirming a finding that is no cell.
        double false_alarm_probability =
            defaults::ofdm_pilot_verifier::false_alarm_probability;
    };

    pilot_verifier(const scheme& design,
                   const stage_options& options,
                   const config& settings);

    const char* name() const override { return "pilots"; }
    void process(const dwell& input,
                 span<const ofdm::frame_timing> in,
                 std::vector<found_cell>& out) override;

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
