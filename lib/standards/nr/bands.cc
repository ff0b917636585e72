// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/bands.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync::nr {

namespace {

struct band {
    int number;
    const char* duplex;
    double low_mhz;
    double high_mhz;
    std::string_view cases;
};

// Tables 5.2-1 and 5.4.3.3-1, without the unlicensed and the satellite bands.
constexpr band bands[]{
    { 78, "TDD", 3300, 3800, "C" },    { 77, "TDD", 3300, 4200, "C" },
    { 41, "TDD", 2496, 2690, "AC" },   { 1, "FDD", 2110, 2170, "A" },
    { 3, "FDD", 1805, 1880, "A" },     { 7, "FDD", 2620, 2690, "A" },
    { 8, "FDD", 925, 960, "A" },       { 20, "FDD", 791, 821, "A" },
    { 28, "FDD", 758, 803, "A" },      { 5, "FDD", 869, 894, "AB" },
    { 2, "FDD", 1930, 1990, "A" },     { 25, "FDD", 1930, 1995, "A" },
    { 66, "FDD", 2110, 2200, "AB" },   { 71, "FDD", 617, 652, "A" },
    { 12, "FDD", 729, 746, "A" },      { 40, "TDD", 2300, 2400, "C" },
    { 38, "TDD", 2570, 2620, "AC" },   { 79, "TDD", 4400, 5000, "C" },
    { 75, "FDD", 1432, 1517, "A" },    { 13, "FDD", 746, 756, "A" },
    { 14, "FDD", 758, 768, "A" },      { 18, "FDD", 860, 875, "A" },
    { 24, "FDD", 1525, 1559, "AB" },   { 26, "FDD", 859, 894, "A" },
    { 29, "FDD", 717, 728, "A" },      { 30, "FDD", 2350, 2360, "A" },
    { 31, "FDD", 462.5, 467.5, "A" },  { 34, "TDD", 2010, 2025, "AC" },
    { 39, "TDD", 1880, 1920, "AC" },   { 48, "TDD", 3550, 3700, "C" },
    { 50, "TDD", 1432, 1517, "C" },    { 51, "TDD", 1427, 1432, "A" },
    { 53, "TDD", 2483.5, 2495, "AC" }, { 54, "TDD", 1670, 1675, "A" },
    { 65, "FDD", 2110, 2200, "A" },    { 67, "FDD", 738, 758, "A" },
    { 70, "FDD", 1995, 2020, "A" },    { 72, "FDD", 461, 466, "A" },
    { 74, "FDD", 1475, 1518, "A" },    { 76, "FDD", 1427, 1432, "A" },
    { 85, "FDD", 728, 746, "A" },      { 90, "TDD", 2496, 2690, "AC" },
    { 91, "FDD", 1427, 1432, "A" },    { 92, "FDD", 1432, 1517, "A" },
    { 93, "FDD", 1427, 1432, "A" },    { 94, "FDD", 1432, 1517, "A" },
    { 100, "FDD", 919.4, 925, "A" },   { 101, "TDD", 1900, 1910, "AC" },
    { 104, "TDD", 6425, 7125, "C" },   { 105, "FDD", 612, 652, "A" },
    { 109, "FDD", 1432, 1517, "A" }
};

constexpr double upper_range_hz = 3e9; // both rasters change here
constexpr int first_upper_gscn = 7499;
constexpr int first_upper_channel = 600000;
constexpr double lower_cluster_hz = 1.2e6; // of three points
constexpr double upper_step_hz = 1.44e6;

/// The first at or above a frequency.
int gscn_from(double hz)
{
    constexpr double highest_hz = 100e9;
    int gscn =
        hz < upper_range_hz
            ? std::max(2, 3 * static_cast<int>(std::max(hz, 0.0) / lower_cluster_hz) - 1)
            : first_upper_gscn +
                  static_cast<int>((std::min(hz, highest_hz) - upper_range_hz) /
                                   upper_step_hz);
    while (frequency_of_gscn(gscn) < std::min(hz, highest_hz))
        ++gscn;
    return gscn;
}

} // namespace

double frequency_of_gscn(int gscn)
{
    if (gscn >= first_upper_gscn)
        return upper_range_hz + upper_step_hz * (gscn - first_upper_gscn);
    const int cluster = (gscn + 1) / 3;
    return lower_cluster_hz * cluster + 50e3 + 100e3 * ((gscn + 1) % 3);
}

std::vector<double> raster_points(double low_hz, double high_hz)
{
    std::vector<double> points;
    for (int gscn = gscn_from(low_hz), end = gscn_from(high_hz + 1e-3); gscn < end;
         ++gscn)
        points.push_back(frequency_of_gscn(gscn));
    return points;
}

std::optional<int> gscn_of(double frequency_hz)
{
    const int gscn = gscn_from(frequency_hz - 1);
    if (std::abs(frequency_of_gscn(gscn) - frequency_hz) > 1)
        return std::nullopt;
    return gscn;
}

double channel_step_hz(double frequency_hz)
{
    return frequency_hz < upper_range_hz ? 5e3 : 15e3;
}

std::vector<channel_run> channels()
{
    std::vector<channel_run> runs;
    for (const band& each : bands) {
        const double step_hz = channel_step_hz(each.low_mhz * 1e6);
        const auto steps_to = [&](double mhz) { return std::round(mhz * 1e6) / step_hz; };
        const double first = std::ceil(steps_to(each.low_mhz));
        const double first_hz = first * step_hz;
        const double channel = first_hz < upper_range_hz ? first
                                                         : first_upper_channel + first -
                                                               upper_range_hz / step_hz;
        runs.push_back({ each.number,
                         each.duplex,
                         first_hz,
                         step_hz,
                         static_cast<int>(channel),
                         static_cast<int>(steps_to(each.high_mhz) - first) + 1 });
    }
    return runs;
}

bool band_has_case(double frequency_hz, std::string_view cases)
{
    return std::any_of(std::begin(bands), std::end(bands), [&](const band& each) {
        return frequency_hz >= each.low_mhz * 1e6 &&
               frequency_hz <= each.high_mhz * 1e6 &&
               each.cases.find_first_of(cases) != std::string_view::npos;
    });
}

int usual_candidates(double frequency_hz, int scs_khz)
{
    const bool is_high_tdd =
        scs_khz == 30 && frequency_hz >= 1.88e9 && band_has_case(frequency_hz, "C");
    return frequency_hz > upper_range_hz || is_high_tdd ? 8 : 4;
}

} // namespace gr::cellsync::nr
