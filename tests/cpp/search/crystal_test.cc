// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/crystal.h"

#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double center_hz = 940e6;
constexpr double stretch = 1 + 50e-6;

double seen_offset_hz(double true_hz) { return true_hz / stretch - center_hz; }

crystal_memory after_a_cell(const standard& kind, std::optional<double> known_center_hz)
{
    finding found;
    found.clock_ppm = 50;
    found.record.emplace();
    crystal_memory crystal(known_center_hz);
    crystal.learn(kind, found, seen_offset_hz(940.3e6), 1);
    return crystal;
}

} // namespace

TEST(search_one_cell_shows_where_another_raster_appears)
{
    standard heard;
    heard.raster = { 100e3 };
    const auto image = after_a_cell(heard, center_hz).image_of(heard.raster);
    CHECK_EQUAL(10, length(image->offsets_hz(0, 1e6, 1)));

    const carrier_raster coarse{ 200e3 };
    const auto offsets_hz =
        after_a_cell(heard, center_hz).image_of(coarse)->offsets_hz(0, 400e3, 1);
    CHECK_EQUAL(2, length(offsets_hz));
    CHECK_NEAR(seen_offset_hz(940.2e6), offsets_hz[0], 1);
    CHECK_NEAR(seen_offset_hz(940.4e6), offsets_hz[1], 1);
}

TEST(search_without_a_centre_a_cell_shows_only_rasters_that_hold_it)
{
    standard heard;
    heard.raster = { 100e3 };
    crystal_memory crystal = after_a_cell(heard, {});
    CHECK(crystal.image_of({ 50e3 }));
    CHECK(!crystal.image_of({ 200e3 }));
    crystal.age(2);
    CHECK(!crystal.image_of(heard.raster));
}

} // namespace gr::cellsync::testing
