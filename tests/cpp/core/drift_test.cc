// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/missed_drift.h"
#include "core/spread_paths.h"
#include "core/timing_line.h"
#include "dsp/random.h"
#include "testing.h"

#include <map>

namespace gr::cellsync::testing {

namespace {

/// They come 2 later each time, and by `steps` from the given bursts on.
std::vector<burst_timing> drifting_bursts(int count, const std::map<int, double>& steps)
{
    dsp::random source(1);
    std::vector<burst_timing> bursts;
    double late = 0;
    for (int index = 0; index < count; ++index) {
        late += 2 + (steps.count(index) > 0 ? steps.at(index) : 0);
        bursts.push_back({ 1.0 * index, late + 0.05 * source.noise().real(), 1 });
    }
    return bursts;
}

/// Paths 2 columns apart, each half as strong as the last, that fade or not, in noise.
buffer<float> drifting_paths(int rows, int width, double slope, int paths)
{
    dsp::random source(2);
    buffer<float> powers;
    for (int row = 0; row < rows; ++row) {
        std::vector<sample> values(width);
        for (int path = 0; path < paths; ++path) {
            const sample gain = paths > 1 ? source.noise() : 1;
            const double at = (width - 1) / 2.0 + 2 * path + slope * (row - rows / 2.0);
            for (int column = 0; column < width; ++column)
                values[column] +=
                    gain * static_cast<float>(
                               std::exp(-0.35 * path - 0.5 * std::pow(column - at, 2)));
        }
        for (const sample value : values)
            powers.push_back(dsp::power(value + 0.02F * source.noise()));
    }
    return powers;
}

} // namespace

TEST(core_steps_that_undo_a_drift_do_not_hide_it)
{
    const timing_line line(drifting_bursts(16, { { 3, -4.5 }, { 6, -6 } }), 1.5);
    CHECK_NEAR(2, line.slope(), 0.02);
    CHECK(line.slope_error() < 0.02);
    CHECK(line.jumps_from(6) && !line.jumps_from(7));
}

TEST(core_a_straight_timing_has_no_jump_and_no_less_error_than_its_noise)
{
    const timing_line line(drifting_bursts(8, {}), 1.5, 1);
    CHECK_NEAR(2, line.slope(), 0.02);
    CHECK_NEAR(1 / std::sqrt(42.0), line.slope_error(), 0.01);
    CHECK(!line.jumps_from(0));
}

TEST(core_only_slow_fading_makes_a_timing_wander)
{
    const std::vector<double> steady(8, 1);
    const std::vector<double> slow{ 1, 1, 1, 1, 2, 2, 2, 2 };
    const std::vector<double> quick{ 1, 2, 1, 2, 1, 2, 1, 2 };
    CHECK_EQUAL(0.0, fading_wander_s(steady));
    CHECK(fading_wander_s(slow) > 2 * fading_wander_s(quick));
}

TEST(core_a_signal_that_crosses_its_track_shows_its_course)
{
    CHECK_NEAR(
        3,
        find_missed_drift(drifting_paths(12, 81, 3, 1), 81).value().columns_per_row,
        0.2);
    CHECK(!find_missed_drift(drifting_paths(12, 81, 0, 1), 81));
}

TEST(core_paths_side_by_side_drift_with_their_centre)
{
    const spread_drift drift = drift_of_spread_paths(
        drifting_paths(16, 2 * spread_reach + 1, 0.3, 4), { 0, 16, 16 });
    CHECK_NEAR(0.3, drift.slope, 0.08);
    CHECK(drift.error < 0.08);
}

} // namespace gr::cellsync::testing
