// SPDX-License-Identifier: GPL-3.0-or-later
#include "options.h"
#include "progress.h"
#include "recordings/sigmf.h"
#include "sim/scene_renderer.h"
#include "support/limits.h"
#include "support/text.h"

#include <unistd.h>

namespace gr::cellsync::app {

namespace {

constexpr const char* generate_usage =
    R"(Usage: cellsync generate SCENE --rate HZ --duration S -o NAME [OPTIONS]

Writes NAME.sigmf-data and NAME.sigmf-meta. SCENE is a JSON file, or the JSON itself.

  cellsync generate '{"cells": [{"standard": "lte", "id": 301}]}' --rate 1.92M --duration 0.1 -o one)";

std::vector<options::flag> generate_flags()
{
    return {
        { "rate", "HZ", "sample rate" },
        { "duration", "S", "length in seconds" },
        { "output,o", "NAME", "the recording's name, or - for raw samples on stdout" },
        { "center", "HZ", "centre frequency; needed by cells that have a frequency_hz" },
        { "format", "NAME", choices_text(sample_format_names()) + "; by default cf32" },
        { "seed", "N", "of noise, traffic and fading; by default 0" },
        { "force", nullptr, "replace a recording of that name" },
    };
}

/// Returns how many values were clipped.
std::uint64_t render(scene_renderer& renderer, std::uint64_t total, sample_writer& writer)
{
    progress shown;
    buffer<sample> block;
    for (std::uint64_t done = 0; done < total; done += block.size()) {
        block.resize(std::min<std::uint64_t>(total - done, 65536));
        renderer.render(block);
        writer.write(block);
        shown.show("generating", static_cast<double>(done) / static_cast<double>(total));
    }
    return writer.clipped();
}

} // namespace

exit_status generate_command(const arguments& words)
{
    const options given(generate_usage, generate_flags(), words);
    if (given.answered_help())
        return success;
    if (given.operands().size() != 1)
        throw std::invalid_argument("give one scene; try 'cellsync generate --help'");
    for (const char* name : { "rate", "duration", "output" })
        given.require(name);

    const recording_facts facts{
        &find_sample_format(given.text("format").value_or("cf32")),
        given.number("rate", lowest_sample_rate, highest_sample_rate),
        given.number("center", 0, highest_center_hz)
    };
    const auto total = static_cast<std::uint64_t>(std::llround(
        *given.number("duration", 0, longest_duration_s) * *facts.sample_rate));
    if (total == 0)
        throw std::invalid_argument("--duration is shorter than one sample");
    const auto seed = given.whole_number("seed", 0, std::numeric_limits<int>::max());
    scene_renderer renderer(load_scene(given.operands().front()),
                            { *facts.sample_rate,
                              facts.center_hz,
                              static_cast<std::uint64_t>(seed.value_or(0)) });
    for (const int index : renderer.unseen_cells())
        tell("cell " + std::to_string(index + 1) + " lies outside the recorded band");

    const std::string name = *given.text("output");
    if (name == "-" && ::isatty(STDOUT_FILENO) == 1)
        throw std::invalid_argument("samples are not written to a terminal");
    std::uint64_t clipped = 0;
    if (name == "-") {
        sample_writer writer("-", file::mode::append, *facts.format);
        clipped = render(renderer, total, writer);
    } else {
        sigmf_writer writer(name, facts, "A generated scene", given.has("force"));
        clipped = render(renderer, total, writer);
    }
    const double clipped_percent =
        50 * static_cast<double>(clipped) / static_cast<double>(total);
    if (clipped_percent >= 0.1)
        tell(fixed_text(clipped_percent, 1) + " % of the values were clipped: lower the "
                                              "scene's levels, or use --format cf32");
    return success;
}

} // namespace gr::cellsync::app
