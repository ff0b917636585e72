// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>

/// Moments are seconds since 1970 in UTC, without leap seconds.
namespace gr::cellsync {

constexpr double day_s = 86400;

struct stated_time {
    double utc_s;      ///< without a zone, the text is taken to be in UTC
    double step_s = 0; ///< of its last digit
    bool has_zone = false;
};

/// Reads ISO 8601 with a date and a time, with or without its separators. Empty unless
/// all of the text is that.
std::optional<stated_time> parse_time(const std::string& text);

/// Empty for a day or an hour that there is not.
std::optional<double>
utc_of(int year, int month, int day, int hour, int minute, double second);

/// As "2024-05-01T12:00:00.040Z".
std::string utc_text(double utc_s, int decimals = 3);

/// By the system's clock.
double utc_now();

/// Whether a header's count of seconds can be a date. A clock that was never set counts
/// from 1970.
inline bool is_date(double utc_s) { return utc_s > 6e8 && utc_s < 1e10; }

} // namespace gr::cellsync
