// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/scene.h"

#include "core/plmn_json.h"
#include "sim/idle_keys.h"
#include "standards/list.h"
#include "support/errors.h"
#include "support/file.h"
#include "support/limits.h"
#include "support/object_reader.h"
#include "support/text.h"

#include <filesystem>
#include <iostream>

namespace gr::cellsync {

namespace {

constexpr std::size_t largest_scene_bytes = std::size_t{ 1 } << 20;
constexpr std::size_t most_cells = 256;
constexpr double longest_gap = 1e8; // its samples are rendered all the same

/// A list of [seconds, value], in the order of time.
std::vector<std::vector<double>> read_course(object_reader& reader,
                                             const std::string& key)
{
    std::vector<std::vector<double>> points;
    reader.read(key, points);
    double earliest_s = 0;
    for (const auto& point : points) {
        if (point.size() != 2)
            throw std::invalid_argument("each of " + key + " must be a time and a value");
        earliest_s = require_range(
            "the next time of " + key, point[0], earliest_s, longest_duration_s);
    }
    return points;
}

scene_cell read_cell(const json& object)
{
    object_reader reader(object);
    scene_cell read;
    for_each_cell_field(
        [&](const char* name, auto member) { reader.read(name, read.record.*member); });
    reader.read("fading", read.fading);
    reader.read("doppler_hz", read.doppler_hz);
    for (const auto& point : read_course(reader, "gain_db"))
        read.gains.push_back(
            { point[0], require_range("gain_db", point[1], -300.0, 300.0) });
    if (!object.contains("standard"))
        throw std::invalid_argument("it needs a \"standard\"");

    const standard& kind = find_standard(read.record.standard);
    read.record.standard = kind.name;
    read.options = kind.default_options;
    for (auto& [name, value] : read.options)
        reader.read(name, value);
    reader.refuse_other_keys();

    if (!object.contains("id"))
        throw std::invalid_argument("it needs an \"id\"");
    // A whole record may be pasted in, but a measured level alone would be ignored
    // unseen.
    for (const field_rule& field : fields_of(read.record))
        if (field.merge == field_rule::level && field.is_known(read.record) &&
            !object.contains("power_dbfs"))
            throw std::invalid_argument(std::string(field.name()) +
                                        " is measured, not set: give power_dbfs");
    if (read.record.channel && !read.record.frequency_hz) {
        read.record.frequency_hz = frequency_of_channel(kind, read.record);
        if (!read.record.frequency_hz)
            throw std::invalid_argument(kind.title + " has no channel " +
                                        std::to_string(*read.record.channel));
    }
    return read;
}

scene_cell read_recording(const json& object,
                          const std::filesystem::path& folder,
                          double scene_clock_ppm)
{
    object_reader reader(object);
    std::string path;
    std::optional<std::string> format;
    recording_facts facts;
    double clock_ppm = 0;
    std::string standard_name = defaults::standard; // whose frames the loop keeps whole
    scene_cell read;
    cell& placed = read.record;
    reader.read("file", path);
    reader.read("format", format);
    reader.read("standard", standard_name);
    reader.read("rate", facts.sample_rate);
    reader.read("center_hz", facts.center_hz);
    reader.read("clock_ppm", clock_ppm);
    reader.read("frequency_hz", placed.frequency_hz);
    reader.read("power_dbfs", placed.power_dbfs);
    reader.refuse_other_keys();
    if (path.empty())
        throw std::invalid_argument("it needs a \"file\"");
    if (format)
        facts.format = &find_sample_format(*format);

    recording input(folder / path, facts);
    if (!placed.frequency_hz && !input.center_hz())
        throw std::invalid_argument("it needs a \"frequency_hz\"");
    const double place_hz =
        placed.frequency_hz ? *placed.frequency_hz : *input.center_hz();

    // The error of the radio that made it gives way to that of the scene's.
    const double error =
        1e-6 * require_range("clock_ppm", clock_ppm, -widest_clock_ppm, widest_clock_ppm);
    placed.frequency_hz =
        (place_hz + error * input.center_hz().value_or(place_hz)) / (1 + error);
    placed.clock_ppm = (scene_clock_ppm - clock_ppm) / (1 + error);
    read.recorded.emplace(input, clock_ppm, find_standard(standard_name).frame_s);
    return read;
}

template <class Reader>
void read_list(const json* list,
               const std::string& noun,
               const Reader& read,
               scene& whole)
{
    if (list == nullptr)
        return;
    if (!list->is_array() || list->size() > most_cells)
        throw std::invalid_argument(noun + "s must be a list, of at most " +
                                    std::to_string(most_cells));
    int number = 0;
    for (const json& each : *list)
        whole.cells.push_back(
            within(noun + " " + std::to_string(++number), [&] { return read(each); }));
}

/// Recordings are named from `folder`.
scene read_scene(const json& object, const std::filesystem::path& folder)
{
    object_reader reader(object);
    scene read;
    reader.read("clock_ppm", read.clock_ppm);
    reader.read("lo_error_hz", read.lo_error_hz);
    reader.read("noise_dbfs", read.noise_dbfs);
    reader.read("dc_dbfs", read.dc_dbfs);
    reader.read("max_rate", read.max_rate);
    reader.read("filter_order", read.filter_order);
    for (const auto& gap : read_course(reader, "gaps"))
        read.gaps.push_back(
            { gap[0],
              std::llround(require_range("a gap's samples", gap[1], 0.0, longest_gap)) });
    const json* const cells = reader.find("cells");
    const json* const recordings = reader.find("recordings");
    reader.refuse_other_keys();

    const auto read_placed = [&](const json& each) {
        return read_recording(each, folder, read.clock_ppm);
    };
    read_list(cells, "cell", read_cell, read);
    read_list(recordings, "recording", read_placed, read);
    return read;
}

} // namespace

scene load_scene(const std::string& source)
{
    const std::size_t first = source.find_first_not_of(" \t\r\n");
    const bool is_text = first != std::string::npos && source[first] == '{';
    const std::string text =
        is_text ? source : read_text_file(source, largest_scene_bytes);
    const auto folder = std::filesystem::path(is_text ? "" : source).parent_path();
    const std::string name = is_text ? "scene" : in_quotes(source);
    scene whole = within(name, [&] { return read_scene(parse_json(text), folder); });
    for (int index = 0; index < length(whole.cells); ++index)
        if (const scene_cell& each = whole.cells[index]; !each.recorded)
            for (const std::string& note : idle_keys_of(each.record))
                std::cerr << "cellsync: " << name << ": cell " << index + 1 << ": "
                          << note << '\n';
    return whole;
}

} // namespace gr::cellsync
