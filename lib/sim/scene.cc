// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/scene.h"

#include "core/errors.h"
#include "core/file.h"
#include "core/object_reader.h"
#include "core/text.h"
#include "registry/standards.h"

namespace gr::cellsync {

namespace {

constexpr std::size_t largest_scene_bytes = std::size_t{ 1 } << 20;
constexpr std::size_t most_cells = 256;

void place_on_channel(const standard& kind, cell& record)
{
    for (const channel_run& run : kind.channels)
        if (*record.channel >= run.first_channel &&
            *record.channel < run.first_channel + run.count) {
            record.frequency_hz =
                run.first_hz + (*record.channel - run.first_channel) * run.spacing_hz;
            return;
        }
    throw std::invalid_argument(kind.title + " has no channel " +
                                std::to_string(*record.channel));
}

scene_cell read_cell(const json& object)
{
    object_reader reader(object);
    scene_cell read;
    for_each_cell_field(
        [&](const char* name, auto member) { reader.read(name, read.record.*member); });
    reader.read("fading", read.fading);
    reader.read("doppler_hz", read.doppler_hz);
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
    for (const char* measured : { "snr_db", "rsrp_dbfs", "rsrq_db", "ecio_db" })
        if (object.contains(measured) && !object.contains("power_dbfs"))
            throw std::invalid_argument(std::string(measured) +
                                        " is measured, not set: give power_dbfs");
    if (read.record.channel && !read.record.frequency_hz)
        place_on_channel(kind, read.record);
    return read;
}

scene read_scene(const json& object)
{
    object_reader reader(object);
    scene read;
    reader.read("clock_ppm", read.clock_ppm);
    reader.read("lo_error_hz", read.lo_error_hz);
    reader.read("noise_dbfs", read.noise_dbfs);
    reader.read("dc_dbfs", read.dc_dbfs);
    reader.read("max_rate", read.max_rate);
    const json* const cells = reader.find("cells");
    reader.refuse_other_keys();

    if (cells == nullptr)
        return read;
    if (!cells->is_array() || cells->size() > most_cells)
        throw std::invalid_argument("cells must be a list, of at most " +
                                    std::to_string(most_cells));
    for (const json& each : *cells)
        read.cells.push_back(within("cell " + std::to_string(read.cells.size() + 1),
                                    [&] { return read_cell(each); }));
    return read;
}

} // namespace

scene load_scene(const std::string& source)
{
    const std::size_t first = source.find_first_not_of(" \t\r\n");
    const bool is_text = first != std::string::npos && source[first] == '{';
    const std::string text =
        is_text ? source : read_text_file(source, largest_scene_bytes);
    return within(is_text ? "scene" : in_quotes(source),
                  [&] { return read_scene(parse_json(text)); });
}

} // namespace gr::cellsync
