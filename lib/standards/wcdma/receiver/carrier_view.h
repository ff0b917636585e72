// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "standards/wcdma/findings.h"
#include "standards/wcdma/receiver/path_finder.h"
#include "standards/wcdma/receiver/pilot_series.h"
#include "standards/wcdma/receiver/rake.h"

namespace gr::cellsync::wcdma {

/// What is known of one cell, in the samples and hertz of the stage's input.
struct cell_track {
    int code = 0;
    double position = 0; ///< where some frame starts, by the strongest path
    double offset_hz = 0;
    bool diversity = false;
    std::vector<int> delays{ 0, -1, 1 }; ///< of its fingers, strongest first

    // From the dwell in which it was last seen
    double score = 0;
    double peak_power = 0; ///< of the CPICH at the first finger
    double power_over_peak = 1;
    double noise_power = 1; ///< in a symbol of that finger
    bool timing_jumps = false;
    bool lasts_dwell = false;

    std::optional<double> tilt_db; ///< when it was found

    double pilot_power() const { return peak_power * power_over_peak; }
};

cell_track track_of(const found_cell& found);

inline carrier_tuning tuning_of(const finding& found)
{
    return { found.offset_hz, found.clock_ppm, found.conjugated };
}

/// One dwell of one carrier, filtered once for all its cells, which share a clock. It
/// finds and measures them, and subtracts them to show the weaker ones.
/// It is large, so it is kept in scratch memory.
class carrier_view
{
public:
    /// One of its samples falls on `position`, a position of the stage's input.
    void load(const dwell& input, const carrier_tuning& tuning, double position);

    const chip_stream& stream() const { return d_stream; }

    /// Io: the power before anything was subtracted.
    double total_power() const { return d_total_power; }

    /// Between positions of the input and of the stream.
    double index_of(double position) const
    {
        return (position - d_origin) / d_stream.tuning().stretch();
    }
    double position_of(double index) const
    {
        return d_origin + index * d_stream.tuning().stretch();
    }

    /// By its frame nearest the middle of the stream.
    placed_cell place(const cell_track& cell) const;

    enum class frequency { known, unknown };

    /// Tests the CPICH of the whole dwell. If the cell is there, updates its frequency
    /// and levels.
    bool confirm(cell_track& cell, frequency prior, double false_alarm_probability);

    /// Both update timing and fingers: the first roughly and from every delay, the second
    /// closely and near the present fingers.
    void find_echoes(cell_track& cell);
    void follow_paths(cell_track& cell);

    /// From the stream's clock.
    path_finder::drift measure_drift(const cell_track& cell)
    {
        return d_paths.measure_drift(d_stream, place(cell));
    }

    /// If the cell drifts across its track, moves it and loads the dwell on its clock.
    bool catch_up(const dwell& input, cell_track& cell);

    std::optional<double> measure_tilt_db(const cell_track& cell)
    {
        return d_paths.measure_tilt_db(d_stream, place(cell));
    }

    /// Valid until the next call of this or subtract().
    const rake& receive(const cell_track& cell, int most_fingers);

    void subtract(const cell_track& cell);

private:
    void look_for_paths(cell_track& cell, int reach, int runs);
    double index_near_middle(const cell_track& cell) const;
    double sense() const { return d_stream.tuning().conjugated ? -1 : 1; }

    chip_stream d_stream;
    double d_origin = 0;
    double d_total_power = 0;
    despreader d_despreader;
    pilot_series d_pilots;
    path_finder d_paths;
    rake d_rake;
};

} // namespace gr::cellsync::wcdma
