// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>

/// Walking through a text, whose lines may end in LF, CR LF or CR.
namespace gr::cellsync {

inline bool starts_with(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

inline std::string_view without_byte_order_mark(std::string_view text)
{
    return text.substr(starts_with(text, "\xEF\xBB\xBF") ? 3 : 0);
}

/// The first that is not blank, or 0.
inline char first_letter(std::string_view text)
{
    text = without_byte_order_mark(text);
    const std::size_t at = text.find_first_not_of(" \t\r\n");
    return at < text.size() ? text[at] : '\0';
}

/// What comes before `mark`, or all. `text` keeps what comes after it.
inline std::string_view take_until(std::string_view& text, std::string_view mark)
{
    const std::string_view before = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), before.size() + mark.size()));
    return before;
}

/// Likewise, up to the end of the line.
inline std::string_view take_line(std::string_view& text)
{
    const auto is_end = [](char letter) { return letter == '\n' || letter == '\r'; };
    const std::string_view line =
        text.substr(0, std::find_if(text.begin(), text.end(), is_end) - text.begin());
    text.remove_prefix(line.size());
    text.remove_prefix(starts_with(text, "\r\n") ? 2 : text.empty() ? 0 : 1);
    return line;
}

/// As "line 12", for a part of `whole`.
inline std::string line_of(std::string_view part, std::string_view whole)
{
    std::size_t number = 1;
    for (const char* at = whole.data(); at != part.data(); ++at)
        number += *at == '\n' || (*at == '\r' && (at == &whole.back() || at[1] != '\n'));
    return "line " + std::to_string(number);
}

/// Runs `action`, and puts the line of `part` before the message of any
/// std::invalid_argument from it.
template <class Action>
auto within_line(std::string_view part, std::string_view whole, const Action& action)
{
    try {
        return action();
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(line_of(part, whole) + ": " + error.what());
    }
}

} // namespace gr::cellsync
