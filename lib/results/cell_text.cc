// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/cell_text.h>

#include "core/plmn.h"
#include "support/json.h"
#include "support/text.h"

#include <cmath>

namespace gr::cellsync {

namespace {

/// Times to a microsecond, places to a centimetre; hertz, samples and decibels to a
/// thousandth.
double rounded(const std::string& name, double value)
{
    const bool is_place = name == "latitude" || name == "longitude";
    const double steps = is_place                                      ? 1e7
                         : name.compare(name.size() - 2, 2, "_s") == 0 ? 1e6
                                                                       : 1e3;
    return std::round(value * steps) / steps + 0.0; // the sum turns -0 into 0
}

json json_value(const char* name, double value) { return rounded(name, value); }

json json_value(const char* name, std::vector<double> values)
{
    for (double& value : values)
        value = rounded(name, value);
    return values;
}

json json_value(const char* /*name*/, const std::vector<plmn>& networks)
{
    json list = json::array();
    for (const plmn& network : networks)
        list.push_back({ { "mcc", network.mcc }, { "mnc", network.mnc } });
    return list;
}

template <class T>
json json_value(const char* /*name*/, const T& value)
{
    return value;
}

/// A spreadsheet would run such text.
bool begins_like_formula(const std::string& text)
{
    const std::size_t first = text.find_first_not_of(' ');
    return first != std::string::npos && text.find_first_of("=+-@") == first;
}

/// The same file, by a name that a spreadsheet takes for no formula, number or date.
std::string as_plain_path(const std::string& path)
{
    const bool is_number =
        path.find_first_not_of("0123456789eE+-.,:/% ") == std::string::npos;
    return path != "-" && path[0] != '/' && (is_number || begins_like_formula(path))
               ? "./" + path
               : path;
}

/// For tables, which have no lists.
std::string list_text(const json& list)
{
    std::vector<std::string> items;
    for (const json& item : list)
        items.push_back(item.is_object() ? plmn_text({ item["mcc"], item["mnc"] })
                                         : json_text(item));
    return join(items, " ");
}

json object_of(const cell& record)
{
    json object;
    for_each_known_field(record, [&](const char* name, const auto& value) {
        object[name] = json_value(name, value);
    });
    return object;
}

std::string csv_field(const json& value)
{
    if (value.is_array())
        return list_text(value);
    if (!value.is_string())
        return json_text(value);
    std::string text = printable(value.get<std::string>());
    if (begins_like_formula(text))
        text.insert(0, "'");
    if (text.find_first_of(",;\"") == std::string::npos)
        return text;
    std::string escaped = "\"";
    for (const char letter : text)
        escaped.append(letter == '"' ? 2 : 1, letter);
    return escaped + '"';
}

} // namespace

std::string json_line(const cell& record) { return json_text(object_of(record)) + "\n"; }

std::string geojson_feature(const cell& record, std::uint64_t number)
{
    json fields = object_of(record);
    for (json& value : fields)
        if (value.is_array())
            value = list_text(value);
    json point;
    if (record.latitude && record.longitude)
        point = { { "type", "Point" },
                  { "coordinates", { fields["longitude"], fields["latitude"] } } };
    // Without an id of its own, GDAL would take the cell's for the feature's.
    return json_text({ { "type", "Feature" },
                       { "id", number },
                       { "geometry", point },
                       { "properties", fields } });
}

std::string csv_header()
{
    std::vector<std::string> names;
    for_each_cell_field(
        [&](const char* name, auto /*member*/) { names.emplace_back(name); });
    return join(names, ",") + "\n";
}

std::string csv_line(const cell& record)
{
    cell shown = record;
    if (record.file)
        shown.file = as_plain_path(*record.file);
    std::vector<std::string> fields;
    for_each_cell_field([&](const char* name, auto member) {
        const auto* value = known_value(shown.*member);
        fields.push_back(value != nullptr ? csv_field(json_value(name, *value)) : "");
    });
    return join(fields, ",") + "\n";
}

} // namespace gr::cellsync
