// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/option_notes.h"

#include "standards/list.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double least_offset_hz = 1e3; // half a ppm at 2 GHz

bool is_in_a_band(double hz, double reach_hz)
{
    for (const standard& kind : all_standards())
        for (const channel_run& run : kind.channels)
            if (hz + reach_hz >= run.first_hz &&
                hz - reach_hz <= run.first_hz + run.count * run.spacing_hz)
                return true;
    return false;
}

/// Empty unless the centre is in no band, and a missing or wrong prefix would explain it.
std::string center_note(const search_options& options)
{
    const double center_hz = options.center_hz.value_or(0);
    const double reach_hz = options.sample_rate / 2;
    if (center_hz == 0 || is_in_a_band(center_hz, reach_hz))
        return "";
    const std::string note = "the centre frequency (--center) of " +
                             quantity_text(center_hz, "Hz") + " lies in no band";
    for (const double factor : { 1e6, 1e3, 1e9, 1e-3 })
        if (is_in_a_band(center_hz * factor, reach_hz))
            return note + "; for " + quantity_text(center_hz * factor, "Hz") +
                   ", write " + number_text(center_hz * factor / 1e6) + "M";
    return center_hz < reach_hz ? note + "; it is in hertz unless it ends in k, M or G"
                                : "";
}

void add_unused_hints(const search_options& options, std::vector<std::string>& lines)
{
    const auto chosen = chosen_standards(options.standard, options.scheme);
    const search_hints& hints = options.hints;
    for (const auto& [flag, is_given] :
         { std::pair("scheme", !options.scheme.empty()),
           std::pair("mask",
                     std::any_of(hints.excluded.begin(),
                                 hints.excluded.end(),
                                 [](const excluded_cell& each) { return each.masked; })),
           std::pair("frame-start", hints.frame_start.has_value()),
           std::pair("antennas", hints.antennas.has_value()),
           std::pair("first-layer-group", hints.first_layer_group.has_value()) }) {
        const std::string name = flag;
        const auto takes_it = [&](const standard* kind) {
            return kind->takes_hint(name);
        };
        if (!is_given || std::any_of(chosen.begin(), chosen.end(), takes_it))
            continue;
        std::vector<std::string> takers;
        for (const standard& kind : all_standards())
            if (takes_it(&kind))
                takers.push_back(kind.name);
        lines.push_back("--" + name + " is ignored: it is for --standard " +
                        join(takers));
    }
}

} // namespace

std::vector<std::string> option_notes(const search_options& options,
                                      const std::vector<cell>& cells)
{
    std::vector<std::string> lines;
    if (const std::string note = center_note(options); !note.empty())
        lines.push_back(note);
    if (const double hz = options.max_offset_hz.value_or(0);
        hz > 0 && hz < least_offset_hz)
        lines.push_back("--max-offset is only " + quantity_text(hz, "Hz") + "; for " +
                        quantity_text(1e3 * hz, "Hz") + ", write " + number_text(hz) +
                        "k");
    add_unused_hints(options, lines);

    const auto timed = std::find_if(
        cells.begin(), cells.end(), [](const cell& each) { return each.clock_ppm; });
    constexpr double error_ppm = 5; // of a drift that no channel has refined
    if (timed != cells.end() &&
        std::abs(*timed->clock_ppm) > options.max_clock_ppm + error_ppm)
        lines.push_back("the clock is " + fixed_text(*timed->clock_ppm, 0) +
                        " ppm off, beyond the --max-ppm of " +
                        number_text(options.max_clock_ppm) +
                        ", so weak cells may be missed: raise it, or check the rate");
    return lines;
}

} // namespace gr::cellsync
