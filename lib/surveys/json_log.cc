// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/json.h"
#include "support/lines.h"
#include "support/text.h"
#include "surveys/log_row.h"

#include <utility>

namespace gr::cellsync {

namespace {

using std::string_view;

constexpr std::size_t longest_row_bytes = std::size_t{ 1 } << 20;

/// As in CSV.
std::string text_of(const json& value)
{
    if (value.is_object() && value.contains("mcc") && value.contains("mnc"))
        return text_of(value["mcc"]) + "-" + text_of(value["mnc"]);
    if (!value.is_array())
        return value.is_string() ? value.get<std::string>()
               : value.is_null() ? ""
                                 : value.dump();
    std::vector<std::string> items;
    for (const json& item : value)
        items.push_back(text_of(item));
    return join(items, " ");
}

log_row row_of(string_view text)
{
    const json object = parse_json(with_valid_utf8(std::string(text)));
    log_row row;
    const json& fields = object.contains("properties") ? object["properties"] : object;
    for (const auto& [key, value] : fields.items())
        if (std::string shown = text_of(value); !shown.empty())
            row.fields[field_name(key)] = std::move(shown);
    return row;
}

struct scanned {
    std::size_t bytes;
    enum { object, collection_start, unfinished } kind;
};

/// Where the object at the start of `text` ends. Rows are parsed one at a time, so that a
/// log of any length takes little more memory than its text.
scanned scan_object(string_view text)
{
    int depth = 0;
    text = text.substr(0, longest_row_bytes);
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '{' ? 1 : text[i] == '}' ? -1 : 0;
        if (depth == 0)
            return { i + 1, scanned::object };
        if (text[i] != '"')
            continue;
        if (depth == 1 && starts_with(text.substr(i), "\"features\"") &&
            first_letter(text.substr(i + 10)) == ':')
            return { text.find(':', i) + 1, scanned::collection_start };
        for (++i; i < text.size() && text[i] != '"' && text[i] != '\n'; ++i)
            i += text[i] == '\\' ? 1 : 0;
    }
    return { text.size(), scanned::unfinished };
}

} // namespace

std::optional<string_view> read_json_rows(string_view text, const text_row_handler& take)
{
    bool in_collection = false;
    for (string_view rest = text; !(rest = without_byte_order_mark(rest)).empty();) {
        if (rest[0] == ']' && std::exchange(in_collection, false)) {
            take_until(rest, "}");
        } else if (string_view(" \t\r\n,[]\x1E").find(rest[0]) != string_view::npos) {
            rest.remove_prefix(1);
        } else if (rest[0] != '{') {
            const string_view line = take_line(rest);
            if (!is_aside(line))
                throw std::invalid_argument(line_of(line, text) + ": " +
                                            in_quotes(std::string(line.substr(0, 40))) +
                                            " is no row of JSON");
        } else {
            const scanned next = scan_object(rest);
            if (next.kind == scanned::unfinished && rest.size() < longest_row_bytes &&
                rest.find("\n{") == string_view::npos &&
                rest.find("{\"standard\"", 20) == string_view::npos)
                return rest;
            in_collection = in_collection || next.kind == scanned::collection_start;
            if (next.kind != scanned::collection_start)
                within_line(rest, text, [&] {
                    if (next.kind == scanned::unfinished)
                        throw std::invalid_argument(
                            "the row is cut short, or longer than the limit of 1 MiB");
                    take(row_of(rest.substr(0, next.bytes)));
                });
            rest.remove_prefix(next.bytes);
        }
    }
    return std::nullopt;
}

} // namespace gr::cellsync
