// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/sheet_values.h"

#include "support/lines.h"
#include "support/text.h"
#include "support/utc.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::cellsync {

namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to)
{
    if (text.find(from) == std::string::npos)
        return;
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const bool is_there = rest.find(from) != std::string_view::npos;
        result += take_until(rest, from);
        result += is_there ? to : "";
    }
    text = result;
}

/// 0 for a word that names no month.
int month_named(const std::string& word)
{
    constexpr std::array names{ "jan", "feb", "mar", "apr", "may", "jun",
                                "jul", "aug", "sep", "oct", "nov", "dec" };
    const auto* const found =
        std::find(names.begin(), names.end(), lower_case(word.substr(0, 3)));
    return found != names.end() ? static_cast<int>(found - names.begin()) + 1 : 0;
}

/// A word of a date as a number; 0 when it is none.
int date_part(const std::string& word)
{
    const double value = parse_quantity(word).value_or(month_named(word));
    return value >= 1 && value < 1e4 ? static_cast<int>(value) : 0;
}

} // namespace

std::string plain_value(std::string text)
{
    for (const char* blank : { "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89" })
        replace_all(text, blank, " ");
    for (const char* dash : { "\xE2\x88\x92", "\xE2\x80\x93" })
        replace_all(text, dash, "-");
    for (const char* unseen : { "\xE2\x80\x8B", "\xEF\xBB\xBF" })
        replace_all(text, unseen, "");
    text = trimmed(text);
    if (text.size() > 2 && starts_with(text, "=\"") && text.back() == '"')
        return text.substr(2, text.size() - 3);
    return text.substr(starts_with(text, "'") ? 1 : 0);
}

std::optional<double> sheet_number(std::string text, char decimal_mark)
{
    for (const char* grouping : { " ", "'", "\xE2\x80\x99" })
        replace_all(text, grouping, "");
    if (text.size() > 2 && text[0] == '(' && text.back() == ')')
        text = "-" + text.substr(1, text.size() - 2);
    const std::size_t last = text.find_last_of(".,");
    if (last == std::string::npos)
        return parse_quantity(text);
    const char mark = text[last];
    const std::size_t first = text.find_first_of(".,");
    const bool is_grouped_so = text.size() - last == 4 && text[first] == mark &&
                               !starts_with(text, "0") && !starts_with(text, "-0") &&
                               first <= (text[0] == '-' ? 4U : 3U);
    const bool has_decimals = !is_grouped_so || (first == last && mark == decimal_mark);
    if (has_decimals && text.find(mark) != last)
        return std::nullopt;
    std::string whole = has_decimals ? text.substr(0, last) : text;
    replace_all(whole, ".", "");
    replace_all(whole, ",", "");
    return parse_quantity(has_decimals ? whole + "." + text.substr(last + 1) : whole);
}

std::optional<bool> sheet_truth(const std::string& text)
{
    const std::string word = " " + lower_case(text) + " ";
    if (std::string_view(" true 1 yes y t wahr vrai verdadero vero waar ").find(word) !=
        std::string_view::npos)
        return true;
    if (std::string_view(" false 0 no n f falsch faux falso onwaar ").find(word) !=
        std::string_view::npos)
        return false;
    return std::nullopt;
}

std::optional<double> sheet_time(const std::string& text)
{
    if (const auto time = parse_time(text))
        return time->utc_s;
    constexpr double days_to_1970 = 25569; // spreadsheets count from the end of 1899
    if (const auto days = sheet_number(text, ',');
        days && is_date((*days - days_to_1970) * day_s))
        return (*days - days_to_1970) * day_s;

    const std::size_t blank = text.rfind(' ', text.find(':'));
    const std::vector<std::string> date = split_list(text.substr(0, blank), "/.-, ");
    if (blank == std::string::npos || date.size() != 3)
        return std::nullopt;
    int day = date_part(date[0]);
    int month = date_part(date[1]);
    const int year = date_part(date[2]);
    const bool is_day_first =
        day > 12 || month_named(date[1]) > 0 || text.find('.') < blank;
    if (month > 12 || month_named(date[0]) > 0)
        std::swap(day, month);
    else if (!is_day_first && day != month)
        throw std::invalid_argument("day and month cannot be told apart in " +
                                    in_quotes(text) + ": save it as 2024-05-01 12:00:00");

    std::string clock = lower_case(text.substr(blank + 1));
    const std::string half = clock.size() > 2 ? clock.substr(clock.size() - 2) : "";
    const bool has_half = half == "am" || half == "pm";
    clock.resize(clock.size() - (has_half ? 2 : 0));
    const auto time =
        parse_time(std::to_string(year < 100 ? year + 2000 : year) + "-" +
                   std::to_string(month) + "-" + std::to_string(day) + " " + clock);
    if (!time)
        return std::nullopt;
    const int halves = has_half ? static_cast<int>(half == "pm") -
                                      static_cast<int>(starts_with(clock, "12"))
                                : 0;
    return time->utc_s + halves * 12 * 3600;
}

std::optional<std::string> sheet_fraction(const std::string& text)
{
    std::vector<int> parts;
    for (const std::string& word : split_list(text, "/.- "))
        parts.push_back(date_part(word));
    if (parts.size() == 3)
        parts.erase(parts[0] > 31 ? parts.begin() : parts.end() - 1); // the year
    if (parts.size() != 2 || std::min(parts[0], parts[1]) != 1)
        return std::nullopt;
    return "1/" + std::to_string(std::max(parts[0], parts[1]));
}

} // namespace gr::cellsync
