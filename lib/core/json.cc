// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/json.h"

#include "core/plmn.h"
#include "core/text.h"

#include <cmath>
#include <set>

namespace gr::cellsync {

namespace {

constexpr int deepest_nesting = 32;
constexpr std::size_t most_keys = 1000; // of one object; looking one up takes linear time

std::string shortened(const std::string& text, std::size_t most)
{
    return printable(text.size() > most ? text.substr(0, most) + "..." : text);
}

[[noreturn]] void refuse(const json& value, const std::string& key, const char* expected)
{
    throw std::invalid_argument(key + " must be " + expected + ", not " +
                                shortened(json_text(value), 40));
}

} // namespace

json parse_json(const std::string& text)
{
    std::vector<std::set<std::string>> keys; // of each object that is open
    const auto check = [&](int depth, json::parse_event_t event, json& parsed) {
        if (depth > deepest_nesting)
            throw std::invalid_argument("nested deeper than " +
                                        std::to_string(deepest_nesting) + " levels");
        if (event == json::parse_event_t::object_start)
            keys.emplace_back();
        else if (event == json::parse_event_t::object_end)
            keys.pop_back();
        else if (event == json::parse_event_t::key && keys.back().size() == most_keys)
            throw std::invalid_argument("an object has over " +
                                        std::to_string(most_keys) + " keys");
        else if (event == json::parse_event_t::key &&
                 !keys.back().insert(parsed.get<std::string>()).second)
            throw std::invalid_argument("the key " + shortened(json_text(parsed), 40) +
                                        " is given twice");
        return true;
    };
    try {
        return json::parse(text, check, true, true);
    } catch (const json::exception& error) {
        const std::string message =
            error.what(); // begins with the library's error number
        throw std::invalid_argument(
            "not valid JSON: " + shortened(message.substr(message.find(' ') + 1), 200));
    }
}

std::string json_text(const json& value, int indent)
{
    return value.dump(indent, ' ', false, json::error_handler_t::replace);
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

void read_json(const json& value, const std::string& key, int& out)
{
    double number = 0;
    read_json(value, key, number);
    if (number != std::floor(number) ||
        std::abs(number) > std::numeric_limits<int>::max())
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

void read_json(const json& value, const std::string& key, plmn& out)
{
    if (value.is_string()) {
        out = parse_plmn(value.get<std::string>());
        return;
    }
    if (value.size() != 2 || !value.contains("mcc") || !value.contains("mnc"))
        refuse(value, key, "an object of mcc and mnc");
    read_json(value["mcc"], "mcc", out.mcc);
    read_json(value["mnc"], "mnc", out.mnc);
}

} // namespace gr::cellsync
