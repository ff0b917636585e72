// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/crystal.h"

#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double band8_center_hz = 940e6;
constexpr double stretch = 1 + 50e-6;

double seen_offset_hz(double true_hz) { return true_hz / stretch - band8_center_hz; }

crystal_memory after_a_cell(const standard& kind,
                            std::optional<double> known_center_hz,
                            double true_hz = 940.3e6)
{
    finding found;
    found.clock_ppm = 50;
    found.clock_error_ppm = 0.3;
    found.record.emplace();
    crystal_memory crystal(known_center_hz);
    crystal.learn(kind, found, seen_offset_hz(true_hz), 1);
    return crystal;
}

} // namespace

TEST(search_one_cell_shows_where_another_raster_appears)
{
    standard heard;
    heard.raster = { 100e3 };
    const auto expected = after_a_cell(heard, band8_center_hz).forecast(heard.raster);
    CHECK(expected.is_sure && expected.clock_ppm == 50);
    CHECK_EQUAL(10, length(expected.offsets_hz(0, 1e6)));

    const carrier_raster coarse{ 200e3 };
    const auto offsets_hz =
        after_a_cell(heard, band8_center_hz).forecast(coarse).offsets_hz(0, 400e3);
    CHECK_EQUAL(2, length(offsets_hz));
    CHECK_NEAR(seen_offset_hz(940.2e6), offsets_hz[0], 1);
    CHECK_NEAR(seen_offset_hz(940.4e6), offsets_hz[1], 1);
}

TEST(search_without_a_centre_a_cell_shows_only_rasters_that_hold_it)
{
    standard heard;
    heard.raster = { 100e3 };
    crystal_memory crystal = after_a_cell(heard, {});
    CHECK(!crystal.forecast({ 50e3 }).empty());
    CHECK(crystal.forecast({ 200e3 }).empty());
    crystal.age(2);
    CHECK(crystal.forecast(heard.raster).empty());
}

TEST(search_a_cell_that_contradicts_its_drift_does_not_move_the_raster)
{
    standard heard;
    heard.raster = { 100e3 };
    const auto expected =
        after_a_cell(heard, band8_center_hz, 940.35e6).forecast(heard.raster);
    for (const double true_hz : { 942e6, 942.05e6 }) // it is the odd one, or none is
        CHECK(!expected
                   .offsets_hz(seen_offset_hz(true_hz) - 2500,
                               seen_offset_hz(true_hz) + 2500)
                   .empty());
}

TEST(search_two_carriers_that_agree_outweigh_their_drift)
{
    standard heard;
    heard.raster = { 100e3 };
    crystal_memory crystal = after_a_cell(heard, band8_center_hz, 940.35e6);
    finding found;
    found.record.emplace();
    crystal.learn(heard, found, seen_offset_hz(942.35e6), 1);
    CHECK_EQUAL(10, length(crystal.forecast(heard.raster).offsets_hz(0, 1e6)));
}

TEST(search_a_given_crystal_shows_the_raster_before_any_cell)
{
    const carrier_raster raster{ 200e3 };
    const auto offsets_hz =
        crystal_memory(band8_center_hz, 50).forecast(raster).offsets_hz(0, 400e3);
    CHECK_EQUAL(2, length(offsets_hz));
    CHECK_NEAR(seen_offset_hz(940.2e6), offsets_hz[0], 1);
    CHECK(crystal_memory({}, 50).forecast(raster).empty());
}

} // namespace gr::cellsync::testing
