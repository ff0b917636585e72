// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/json.h"

#include "support/text.h"

#include <cmath>

namespace gr::cellsync {

void refuse(const json& value, const std::string& key, const char* expected)
{
    constexpr std::size_t most_bytes = 40;
    const std::string text = json_text(value);
    throw std::invalid_argument(key + " must be " + expected + ", not " +
                                printable(text.substr(0, most_bytes)) +
                                (text.size() > most_bytes ? "..." : ""));
}

std::string json_text(const json& value, int indent)
{
    const auto dump = [&](int spaces, bool only_ascii) {
        return value.dump(spaces, ' ', only_ascii, json::error_handler_t::replace);
    };
    const std::string line = dump(-1, false);
    const bool is_safe = printable(line) == line; // JSON escapes only some controls
    return is_safe && indent < 0 ? line : dump(indent, !is_safe);
}

void read_json(const json& value, const std::string& key, double& out)
{
    const auto number = value.is_number()   ? value.get<double>()
                        : value.is_string() ? parse_quantity(value.get<std::string>())
                                            : std::nullopt;
    if (!number)
        refuse(value, key, "a number");
    out = *number;
}

void read_json(const json& value, const std::string& key, std::int64_t& out)
{
    constexpr double largest_exact = 0x1p53;
    double number = 0;
    read_json(value, key, number);
    if (number != std::floor(number) || std::abs(number) > largest_exact)
        refuse(value, key, "a whole number");
    out = static_cast<std::int64_t>(number);
}

void read_json(const json& value, const std::string& key, int& out)
{
    std::int64_t number = 0;
    read_json(value, key, number);
    if (std::abs(number) > std::numeric_limits<int>::max())
        refuse(value, key, "a whole number");
    out = static_cast<int>(number);
}

void read_json(const json& value, const std::string& key, bool& out)
{
    if (!value.is_boolean())
        refuse(value, key, "true or false");
    out = value.get<bool>();
}

void read_json(const json& value, const std::string& key, std::string& out)
{
    if (!value.is_string())
        refuse(value, key, "text in quotes");
    out = value.get<std::string>();
}

} // namespace gr::cellsync
