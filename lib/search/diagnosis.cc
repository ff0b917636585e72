// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/diagnosis.h"

#include "core/text.h"
#include "dsp/maths.h"

namespace gr::cellsync {

namespace {

std::string percent_text(std::int64_t part, std::int64_t whole)
{
    return fixed_text(100.0 * static_cast<double>(part) / static_cast<double>(whole), 1) +
           " %";
}

} // namespace

std::vector<std::string> diagnose(const search_plan& plan,
                                  double sample_rate,
                                  const conditioner::statistics& input,
                                  const standard_miss& best)
{
    if (input.samples == 0)
        return { "the input holds no samples" };
    const auto samples = static_cast<double>(input.samples);
    const std::string extent = fixed_text(samples / sample_rate * 1e3, 1) + " ms at " +
                               quantity_text(sample_rate, "S/s");
    if (!(input.energy > 0))
        return { "input: " + extent +
                 ", with no signal at all: is the radio delivering?" };

    std::vector<std::string> lines{
        "input: " + extent + ", " + fixed_text(dsp::to_db(input.energy / samples), 1) +
            " dBFS, " + percent_text(input.at_full_scale, input.inspected) +
            " clipped, " + percent_text(input.blanked, input.samples) + " blanked",
        "searched: " + join(plan.searched)
    };
    if (best.searched != nullptr)
        lines.push_back(
            "nearest miss: " + best.searched->title + " at " +
            quantity_text(std::round(best.miss.found.offset_hz), "Hz") + " passed the " +
            best.miss.passed + " stage (" + fixed_text(best.miss.found.score, 1) +
            " times its threshold) and failed the " + best.miss.failed + " stage");
    return lines;
}

} // namespace gr::cellsync
