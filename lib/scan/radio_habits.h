// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

/// What is known of a driver that it does not say itself.
struct radio_habits {
    std::string driver;
    bool takes_any_rate = false;             ///< between those that it lists
    std::optional<double> carried_rate = {}; ///< the most that its link carries
    std::string opening_argument = {};       ///< as "name=value"

    std::string tuner = {};            ///< with which the next holds
    std::vector<double> gains_db = {}; ///< those that are exactly what they are called
};

/// Of the first driver that `description` names; by default, none.
radio_habits habits_of(const std::string& description);

/// SoapySDR arguments, with what their driver should be told besides.
std::string with_opening_argument(const std::string& arguments);

} // namespace gr::cellsync
