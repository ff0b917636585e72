// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"

#include "standards/list.h"

namespace gr::cellsync {

namespace {

template <class T>
using readable = decltype(arguments().read("", std::declval<T&>()));

template <class T, class = void>
constexpr bool is_readable = false;

template <class T>
constexpr bool is_readable<T, std::void_t<readable<T>>> = true;

viewpoint view_of(const arguments& given)
{
    viewpoint view;
    given.read("sample_rate", view.sample_rate);
    given.read_any("center_hz", view.center_hz);
    given.read("seed", view.seed);
    return view;
}

} // namespace

stage_options stage_options_of(const arguments& given)
{
    stage_options options;
    given.read_any("max_offset_hz", options.max_offset_hz);
    given.read_any("max_clock_ppm", options.max_clock_ppm);
    given.read_any("scheme", options.scheme);
    given.read_any("neighbours", options.hints.neighbours);
    return options;
}

search_options search_of(const std::string& standard_names, const arguments& given)
{
    search_options options;
    options.standard = standard_names;
    given.read("sample_rate", options.sample_rate);
    given.read("center_hz", options.center_hz);
    given.read_any("scheme", options.scheme);
    given.read_any("max_offset_hz", options.max_offset_hz);
    given.read_any("max_clock_ppm", options.max_clock_ppm);
    given.read_any("revisit_s", options.revisit_s);
    given.read_any("ppm", options.clock_ppm);
    given.read_any("threads", options.threads);
    given.read_any("neighbours", options.hints.neighbours);
    given.read_any("frame_start", options.hints.frame_start);
    given.read_any("antennas", options.hints.antennas);
    given.read_any("first_layer_group", options.hints.first_layer_group);
    return options;
}

source_setup cell_of(const std::string& standard_name, const arguments& given)
{
    scene_cell sent;
    sent.record.standard = standard_name;
    const auto is_left_open = [&](const std::string& name) {
        return name == "cp" && given.text(name).empty(); // a scheme has its own default
    };
    for_each_cell_field([&](const char* name, auto member) {
        auto& field = sent.record.*member;
        if constexpr (is_readable<std::decay_t<decltype(*known_value(field))>>)
            if (given.count(name) > 0 && !is_left_open(name))
                given.read(name, field);
    });
    for (const auto& option : find_standard(standard_name).default_options)
        if (const auto found = given.find(option.first); found != given.end()) {
            const bool* const flag = std::get_if<bool>(&found->second.value);
            sent.options[option.first] =
                flag != nullptr ? *flag : given.real(option.first);
        }

    source_setup setup{ {}, view_of(given), true };
    setup.sent.cells = { sent };
    return setup;
}

namespace setups {

search_options cell_search(const arguments& given)
{
    return search_of(given.text("standard"), given);
}

source_setup scene_source(const arguments& given)
{
    return { load_scene(given.text("scene")), view_of(given) };
}

} // namespace setups

} // namespace gr::cellsync
