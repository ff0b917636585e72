// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/definition/scheme_file.h"

#include "standards/schemes/definition/presets.h"
#include "support/choice.h"
#include "support/errors.h"
#include "support/file.h"
#include "support/object_reader.h"

#include <gr_cellsync/cell.h>

#include <filesystem>

namespace gr::cellsync::schemes {

namespace {

constexpr std::size_t largest_file_bytes = std::size_t{ 1 } << 16;

template <class Visitor>
void for_each_key(const Visitor& visit)
{
    visit("name", &scheme::name);
    visit("summary", &scheme::summary);
    visit("timing", &scheme::timing);
    visit("blocks", &scheme::blocks);
    visit("groups", &scheme::groups);
    visit("primaries", &scheme::primaries);
    visit("pilot_codes", &scheme::pilot_codes);
    visit("antennas", &scheme::antennas);
    visit("table", &scheme::table);
    visit("first_layer_groups", &scheme::first_layer_groups);
    visit("phase_bits", &scheme::phase_bits);
    visit("layout", &scheme::layout);
    visit("family", &scheme::family);
    visit("second_family", &scheme::second_family);
    visit("length", &scheme::length);
    visit("second_length", &scheme::second_length);
    visit("scrambling", &scheme::scrambling);
    visit("second_scrambling", &scheme::second_scrambling);
    visit("weights", &scheme::weights);
    visit("second_weights", &scheme::second_weights);
    visit("rotation_deg", &scheme::rotation_deg);
    visit("prefixes", &scheme::prefixes);
    visit("fft_size", &scheme::fft_size);
    visit("spacing_hz", &scheme::spacing_hz);
    visit("prefix_samples", &scheme::prefix_samples);
    visit("subcarriers", &scheme::subcarriers);
    visit("pattern_subcarriers", &scheme::pattern_subcarriers);
    visit("broadcast", &scheme::broadcast);
    visit("pilot_seed", &scheme::pilot_seed);
    visit("detection", &scheme::detection);
    visit("search", &scheme::search);
}

const auto& names(family_kind /*kind*/) { return family_names; }
const auto& names(layout_kind /*kind*/) { return layout_names; }
const auto& names(scrambling_kind /*kind*/) { return scrambling_names; }
const auto& names(table_kind /*kind*/) { return table_names; }
const auto& names(timing_kind /*kind*/) { return timing_names; }
const auto& names(search_kind /*kind*/) { return search_names; }
const auto& names(prefix_kind /*kind*/) { return prefix_names; }
const auto& names(ofdm::pair_detection /*kind*/) { return detection_names; }

template <class T>
void read_value(const json& value, const std::string& key, T& out)
{
    if constexpr (std::is_enum_v<T>) {
        std::string name;
        read_json(value, key, name);
        out = static_cast<T>(require_choice(key, name, names(out)));
    } else {
        read_json(value, key, out);
    }
}

/// A list of one needs no brackets.
template <class T>
void read_value(const json& value, const std::string& key, std::vector<T>& out)
{
    out.clear();
    for (const json& item : value.is_array() ? value : json::array({ value }))
        read_value(item, key, out.emplace_back());
}

template <class T>
void read_value(const json& value, const std::string& key, std::optional<T>& out)
{
    out.reset();
    if (!value.is_null())
        read_value(value, key, out.emplace());
}

template <class T>
json written(const T& value)
{
    if constexpr (std::is_enum_v<T>)
        return names(value)[static_cast<int>(value)];
    else
        return value;
}

template <class T>
json written(const std::vector<T>& values)
{
    json list = json::array();
    for (const T& value : values)
        list.push_back(written(value));
    return list;
}

void read_keys(object_reader& reader, scheme& design)
{
    for_each_key([&](const char* key, auto member) {
        if (const json* value = reader.find(key))
            read_value(*value, key, design.*member);
    });
    reader.refuse_other_keys();
}

scheme read_preset(const std::string& key, const std::string& name)
{
    const int index = require_choice(key, name, preset_names());
    const preset& chosen = presets()[index];
    const json object = parse_json(chosen.keys);
    object_reader reader(object);
    scheme design;
    design.name = chosen.name;
    design.summary = chosen.summary;
    design.pilot_seed = index + 1;
    read_keys(reader, design);
    return design;
}

/// What `object` does not state gives way to a small FFT.
void fit_defaults_to_fft(const json& object, scheme& design)
{
    if (design.fft_size && !object.contains("subcarriers") &&
        design.subcarriers >= *design.fft_size)
        design.subcarriers = *design.fft_size * 3 / 4 / 12 * 12;
    if (design.subcarriers < most_central_subcarriers && !object.contains("family") &&
        design.family == family_kind::m_sequence)
        design.family = family_kind::zadoff_chu; // it has more codes in so little room
}

scheme read_scheme(const std::string& text, const std::string& default_name)
{
    const json object = parse_json(text);
    object_reader reader(object);
    std::optional<std::string> base;
    reader.read("base", base);
    scheme design = base ? read_preset("base", *base) : scheme();
    design.name = default_name;
    design.summary.clear();
    read_keys(reader, design);
    fit_defaults_to_fft(object, design);
    require_possible(design);
    return design;
}

} // namespace

scheme load_scheme(const std::string& source)
{
    const std::size_t first = source.find_first_not_of(" \t\r\n");
    if (first == std::string::npos)
        return read_preset("scheme", presets().front().name);
    if (source[first] == '{')
        return within("scheme", [&] { return read_scheme(source, scheme().name); });

    const auto known = preset_names();
    std::error_code ignored;
    if (std::count(known.begin(), known.end(), lower_case(source)) > 0 ||
        (source.find_first_of("./") == std::string::npos &&
         !std::filesystem::exists(source, ignored)))
        return read_preset("a scheme that is no file", source);
    const std::string text = read_text_file(source, largest_file_bytes);
    return within(in_quotes(source), [&] {
        return read_scheme(text, std::filesystem::path(source).stem());
    });
}

std::string scheme_text(const scheme& design)
{
    json object;
    for_each_key([&](const char* key, auto member) {
        if (const auto* value = known_value(design.*member))
            object[key] = written(*value);
    });
    std::vector<std::string> lines;
    for (const auto& item : object.items())
        lines.push_back("  \"" + item.key() + "\": " + json_text(item.value()));
    return "{\n" + join(lines, ",\n") + "\n}\n";
}

} // namespace gr::cellsync::schemes
