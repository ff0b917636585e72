// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <nlohmann/json.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/// JSON as people write it. Every failure is a std::invalid_argument that names the key.
namespace gr::cellsync {

using json = nlohmann::ordered_json;

/// Allows comments, a byte-order mark and a comma after the last item; refuses a key
/// given twice, and what passes the limits. The top-level key `skipped` is left out,
/// however much it holds.
json parse_json(const std::string& text, const std::string& skipped = "");

/// On one line. Bytes that are no UTF-8 become U+FFFD.
std::string json_text(const json& value, int indent = -1);

/// A number may also be a string such as "806M".
void read_json(const json& value, const std::string& key, double& out);
void read_json(const json& value, const std::string& key, int& out);
void read_json(const json& value, const std::string& key, std::int64_t& out);
void read_json(const json& value, const std::string& key, bool& out);
void read_json(const json& value, const std::string& key, std::string& out);

/// Throws, saying that the key must be `expected` and showing the start of its value.
[[noreturn]] void refuse(const json& value, const std::string& key, const char* expected);

template <class T>
void read_json(const json& value, const std::string& key, std::vector<T>& out)
{
    if (!value.is_array())
        throw std::invalid_argument(key + " must be a list, in square brackets");
    out.clear();
    for (const json& item : value)
        read_json(item, "each of " + key, out.emplace_back());
}

template <class T>
void read_json(const json& value, const std::string& key, std::optional<T>& out)
{
    if (!value.is_null())
        read_json(value, key, out.emplace());
}

} // namespace gr::cellsync
