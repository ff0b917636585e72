// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "surveys/track.h"

#include <string_view>

namespace gr::cellsync {

/// What a logger wrote. Its times are in UTC.
struct track_file {
    track route;
    bool has_dates = true; ///< else its times count from the first midnight
    std::vector<std::string> notes;

    std::optional<place> at(double utc_s) const;
};

/// These throw std::invalid_argument naming the line.
track_file parse_gpx(std::string_view text);
track_file parse_nmea(std::string_view text);

/// Either, as the text shows.
track_file parse_track(std::string_view text);

} // namespace gr::cellsync
