// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/track_file.h"

#include "support/lines.h"
#include "support/utc.h"

#include <cmath>

namespace gr::cellsync {

std::optional<place> track_file::at(double utc_s) const
{
    constexpr double gps_era_s = 1024 * 7 * day_s; // old receivers are behind by one
    const double first_s = has_dates ? utc_s : std::fmod(utc_s, day_s);
    const auto found = route.at(first_s);
    return found ? found : route.at(first_s + (has_dates ? -gps_era_s : day_s));
}

track_file parse_track(std::string_view text)
{
    return first_letter(text) == '<' ? parse_gpx(text) : parse_nmea(text);
}

} // namespace gr::cellsync
