// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/diagnosis.h"

#include "dsp/maths.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

double share(std::int64_t part, std::int64_t whole)
{
    return static_cast<double>(part) /
           static_cast<double>(std::max<std::int64_t>(whole, 1));
}

std::string percent_text(double part) { return fixed_text(100 * part, 1) + " %"; }
std::string hertz_text(double hz, double step_hz)
{
    return quantity_text(std::round(hz / step_hz) * step_hz + 0.0, "Hz");
}

/// The input in the terms that a user can check.
struct input_summary {
    explicit input_summary(const search_evidence& seen)
        : duration_s(static_cast<double>(seen.input.samples) / seen.sample_rate),
          level_dbfs(
              dsp::to_db(seen.input.energy / static_cast<double>(seen.input.samples))),
          clipped(share(seen.input.at_full_scale, seen.input.inspected)),
          blanked(share(seen.input.blanked, seen.input.samples))
    {
    }

    double duration_s;
    double level_dbfs;
    double clipped;
    double blanked;
};

std::string miss_text(const standard& missed, const near_miss& miss)
{
    return "nearest miss: " + missed.title + " at " +
           hertz_text(miss.found.offset_hz, 1e3) + " reached " +
           fixed_text(miss.found.score, 1) + " times the threshold of the " +
           miss.passed + " stage, and failed the " + miss.failed + " stage";
}

std::string likely_cause(const search_plan& plan,
                         const search_evidence& seen,
                         const input_summary& input)
{
    constexpr double quietest_dbfs = -150; // what removing a constant leaves
    if (input.blanked > 0.05 || input.level_dbfs > 200)
        return "the wrong sample format: many values are wild or no numbers";
    if (!(input.level_dbfs > quietest_dbfs))
        return "a dead input: the samples do not change";
    const standard_plan& quickest = *std::min_element(
        plan.standards.begin(), plan.standards.end(), [](const auto& a, const auto& b) {
            return a.searched->frame_s < b.searched->frame_s;
        });
    if (const double frame_s = quickest.searched->frame_s; input.duration_s < frame_s)
        return "too short: give at least " + fixed_text(frame_s * 1e3, 0) + " ms, and " +
               fixed_text(quickest.mode->dwell_s() * 1e3, 0) + " ms for weak cells";
    if (input.clipped > 0.1)
        return "too much gain, or the wrong sample format (signed for unsigned?)";

    double reach_hz = 0;
    for (const standard_plan& each : plan.standards)
        reach_hz = std::max(reach_hz, each.shifts_hz.back() + each.options.max_offset_hz);
    constexpr double centre_error_hz = 200e3;
    for (const double signal_hz : seen.signals_hz)
        if (std::abs(signal_hz) > reach_hz + centre_error_hz)
            return "a wide signal at about " + hertz_text(signal_hz, 100e3) +
                   " lies beyond the maximum offset";
    if (!seen.signals_hz.empty() || seen.miss.found.score > 2)
        return "the wrong sample rate, too small a maximum offset, or another "
               "technology: there is a signal, but no "
               "cell in it";
    if (input.level_dbfs < -45)
        return "a weak input: check the antenna and raise the gain";
    return "no cell here, or the wrong sample rate or format; a longer input reaches "
           "weaker cells";
}

} // namespace

std::vector<std::string> diagnose(const search_plan& plan, const search_evidence& seen)
{
    if (seen.input.samples == 0)
        return { "the input holds no samples" };
    const input_summary input(seen);
    std::vector<std::string> lines{
        "input: " + fixed_text(input.duration_s * 1e3, 1) + " ms at " +
            quantity_text(seen.sample_rate, "S/s") + ", " +
            (seen.input.energy > 0 ? fixed_text(input.level_dbfs, 1) + " dBFS"
                                   : "silent") +
            ", " + percent_text(input.clipped) + " clipped, " +
            percent_text(input.blanked) + " blanked",
        "searched: " + join(plan.searched)
    };
    if (seen.missed != nullptr)
        lines.push_back(miss_text(*seen.missed, seen.miss));
    if (!seen.found_cells)
        lines.push_back("likely cause: " + likely_cause(plan, seen, input));
    return lines;
}

} // namespace gr::cellsync
