// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/lte/pilots/cell_tracks.h"
#include "standards/lte/pilots/channel_estimator.h"
#include "standards/lte/pilots/pilot_sync.h"

#include <gr_cellsync/lte_defaults.h>

namespace gr::cellsync::lte {

/// Confirms a cell by its reference signals, and measures frequency, drift and levels.
/// The pilots of each confirmed cell are subtracted before the next is tried.
///
/// That is done in every fourth dwell, and when a level moves. In the others, a known
/// cell whose SSS comes when it is due passes with its last measurements.
class pilot_verifier : public later_stage<ofdm::frame_timing, found_cell>
{
public:
    struct config {
        /// Of confirming a finding that is no cell.
        double false_alarm_probability =
            defaults::lte_pilot_verifier::false_alarm_probability;
    };

    explicit pilot_verifier(const config& settings);

    const char* name() const override { return "crs"; }
    void process(const dwell& input,
                 span<const ofdm::frame_timing> in,
                 std::vector<found_cell>& out) override;

    /// The delay profile of the strongest confirmed cell.
    span<const float> metric() const override { return d_metric; }

private:
    bool has_faded(const dwell& input, span<const ofdm::frame_timing> in);
    bool confirm(span<const sample> samples, cell_track& track, found_cell& found);
    cell measure(const dwell& input, span<const sample> rest, const cell_track& track);

    double d_false_alarm_probability;
    cell_tracks d_tracks;
    std::int64_t d_next_measurement = 0; ///< stream position
    double d_measured_power = 1;
    std::vector<found_cell> d_measured; ///< as their SSS then showed them
    pilot_grid d_grid{ 0 };
    pilot_grid d_part_grid{ 0 };
    pilot_sync d_sync;
    std::array<channel_estimator, 2> d_ports;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::lte
