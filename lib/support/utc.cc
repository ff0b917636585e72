// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/utc.h"

#include "support/text.h"

#include <array>
#include <chrono>
#include <cmath>
#include <ctime>
#include <string_view>

namespace gr::cellsync {

namespace {

/// Takes the parts of a time from the front of a text.
struct time_reader {
    std::string_view rest;

    bool take(std::string_view any_of)
    {
        const bool found =
            !rest.empty() && any_of.find(rest[0]) != std::string_view::npos;
        rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool at_digit() const { return !rest.empty() && rest[0] >= '0' && rest[0] <= '9'; }

    /// Of at most so many digits; -1 for none.
    int number(int digits)
    {
        int value = at_digit() ? 0 : -1;
        for (; digits > 0 && at_digit(); --digits, rest.remove_prefix(1))
            value = 10 * value + rest[0] - '0';
        return value;
    }

    int number_after(std::string_view separators)
    {
        take(separators);
        return number(2);
    }
};

} // namespace

std::optional<double>
utc_of(int year, int month, int day, int hour, int minute, double second)
{
    if (year < 1970 || year > 9999 || month < 1 || month > 12 || hour < 0 || hour > 23 ||
        minute < 0 || minute > 59 || !(second >= 0 && second < 61))
        return std::nullopt;
    std::tm date{};
    date.tm_year = year - 1900;
    date.tm_mon = month - 1;
    date.tm_mday = day;
    const auto midnight_s = static_cast<double>(::timegm(&date));
    if (date.tm_mday != day)
        return std::nullopt;
    return midnight_s + 3600 * hour + 60 * minute + second;
}

std::optional<stated_time> parse_time(const std::string& text)
{
    const std::string all = lower_case(trimmed(text));
    time_reader in{ all };
    const int year = in.number(4);
    const int month = in.number_after("-/");
    const int day = in.number_after("-/");
    const int hour = in.number_after("t _");
    const int minute = in.number_after(":");
    const bool has_seconds = in.take(":") || in.at_digit();
    double second = has_seconds ? in.number(2) : 0;
    stated_time time{ 0, has_seconds ? 1.0 : 60.0 };
    if (has_seconds && in.take(".,"))
        while (in.at_digit())
            second += in.number(1) * (time.step_s /= 10);

    in.take(" ");
    int zone_minutes = 0;
    const int sign = in.take("+") ? 1 : in.take("-") ? -1 : 0;
    if (sign != 0) {
        const int hours = in.number(2);
        const int minutes = in.take(":") || in.at_digit() ? in.number(2) : 0;
        if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59)
            return std::nullopt;
        zone_minutes = sign * (60 * hours + minutes);
    }
    const bool says_utc = in.rest == "z" || in.rest == "utc" || in.rest == "gmt";
    const auto utc_s = utc_of(year, month, day, hour, minute, second);
    if (!utc_s || !(says_utc || in.rest.empty()))
        return std::nullopt;
    time.utc_s = *utc_s - 60 * zone_minutes;
    time.has_zone = says_utc || sign != 0;
    return time;
}

std::string utc_text(double utc_s, int decimals)
{
    const auto steps = std::llround(std::pow(10, decimals));
    const auto count = std::llround(std::fmax(utc_s, 0) * static_cast<double>(steps));
    const std::time_t seconds = count / steps;
    std::tm parts{};
    ::gmtime_r(&seconds, &parts);
    std::array<char, 40> text{};
    std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%S", &parts);
    const std::string fraction = std::to_string(steps + count % steps).substr(1);
    return text.data() + (decimals > 0 ? "." + fraction : "") + "Z";
}

double utc_now()
{
    const auto since = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::duration<double>(since).count();
}

} // namespace gr::cellsync
