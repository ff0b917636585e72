// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/band_use.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace gr::cellsync {

namespace {

enum rank { of_the_country, in_wide_use, of_another_region, unused };

// Never used, or replaced by one that holds them.
constexpr std::array unused_bands{ 6,  10, 22, 23, 27, 33, 35, 36, 37, 44, 45,
                                   49, 65, 68, 69, 73, 90, 91, 92, 93, 94, 109 };

/// A band that gives way to an overlapping one, but for some countries.
struct regional_band {
    int number;
    rank elsewhere;
    std::string_view countries; ///< MCCs, or how they begin, with a space after each
};

constexpr std::string_view japan = "440 441 ";
constexpr std::string_view united_states = "31 330 ";
// The Americas, but for Brazil, Costa Rica and the islands that follow Europe
constexpr std::string_view aws_countries = "302 31 330 334 716 722 730 732 736 740 744 ";

constexpr std::array<regional_band, 15> regional_bands{ {
    { 4, of_another_region, aws_countries },
    { 66, of_another_region, aws_countries },
    { 9, of_another_region, japan },
    { 11, of_another_region, japan },
    { 18, of_another_region, japan },
    { 19, of_another_region, japan },
    { 21, of_another_region, japan },
    { 14, of_another_region, "302 31 330 " },
    { 20, in_wide_use, "2 6 " },
    { 28, in_wide_use, "334 404 405 44 466 5 7 " },
    { 41, in_wide_use, "31 330 404 405 44 " },
    { 48, of_another_region, united_states },
    { 67, of_another_region, "2 " },
    { 77, of_another_region, united_states },
    { 105, of_another_region, "" },
} };

bool is_among(const std::string& mcc, std::string_view countries)
{
    for (; !countries.empty(); countries.remove_prefix(countries.find(' ') + 1))
        if (mcc.rfind(countries.substr(0, countries.find(' ')), 0) == 0)
            return true;
    return false;
}

} // namespace

int band_rank(int band, const std::string& mcc)
{
    for (const regional_band& each : regional_bands)
        if (each.number == band)
            return is_among(mcc, each.countries) ? of_the_country : each.elsewhere;
    return std::count(unused_bands.begin(), unused_bands.end(), band) > 0 ? unused
                                                                          : in_wide_use;
}

bool is_band_in_use(int band) { return band_rank(band, "") != unused; }

} // namespace gr::cellsync
