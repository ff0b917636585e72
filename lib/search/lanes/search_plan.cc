// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/search_plan.h"

#include "search/lanes/follower.h"
#include "standards/list.h"
#include "support/errors.h"
#include "support/limits.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

std::string title_of(const standard& kind, const search_mode& mode)
{
    return kind.modes.size() == 1 ? kind.title : kind.title + " (" + mode.name + ")";
}

search_hints in_lane_terms(search_hints hints,
                           const stream_origin& origin,
                           double new_samples_per_sample)
{
    const auto convert = [&](double& position) {
        position = (position - origin.first_sample) * new_samples_per_sample;
    };
    for (excluded_cell& each : hints.excluded)
        convert(each.frame_start);
    if (hints.frame_start)
        convert(*hints.frame_start);
    return hints;
}

double widest_drift_ppm(const search_options& options)
{
    constexpr double warming_ppm = 10;
    if (!options.clock_ppm)
        return options.max_clock_ppm;
    return std::clamp(std::abs(*options.clock_ppm) + warming_ppm,
                      options.max_clock_ppm,
                      widest_clock_ppm);
}

void add_lanes(const standard& searched,
               const search_mode& mode,
               const search_options& options,
               const stream_origin& origin,
               search_plan& plan)
{
    // A carrier is tried while three quarters of it lie inside the input.
    const double edge_hz =
        std::max(options.sample_rate / 2 - mode.search_width_hz / 4, 150e3);
    const double max_offset_hz =
        std::min(edge_hz, options.max_offset_hz.value_or(edge_hz));
    // An odd number, so that no border runs through the centre.
    const int each_side =
        std::max(0, static_cast<int>(std::ceil((max_offset_hz / mode.reach_hz - 1) / 2)));
    const double reach_hz =
        each_side == 0 ? max_offset_hz
                       : 1e3 * std::ceil(max_offset_hz / (2 * each_side + 1) / 1e3);
    standard_plan& added = plan.standards.emplace_back();
    added.searched = &searched;
    added.mode = &mode;
    added.options = { reach_hz,
                      widest_drift_ppm(options),
                      options.scheme,
                      in_lane_terms(
                          options.hints, origin, mode.rate_hz / options.sample_rate) };
    added.following = added.options;
    added.following.max_offset_hz = std::min(follower::reach_hz, mode.reach_hz);
    added.tries_swapped = options.tries_swapped && !mode.finds_swapped;
    added.is_narrow = each_side == 0 && options.max_offset_hz && !options.clock_ppm;
    for (int index = -each_side; index <= each_side; ++index)
        added.shifts_hz.push_back(2 * index * reach_hz);
    plan.searched.push_back(title_of(searched, mode) + " within " +
                            quantity_text(std::round(max_offset_hz), "Hz") +
                            " of the centre");
}

} // namespace

search_plan plan_search(const search_options& options, const stream_origin& origin)
{
    require_sample_rate(options.sample_rate);
    require_center(options.center_hz);
    require_range(
        "the maximum offset", options.max_offset_hz.value_or(0), 0.0, highest_center_hz);
    require_range(
        "the maximum clock error", options.max_clock_ppm, 0.0, widest_clock_ppm);
    require_range("the clock error",
                  options.clock_ppm.value_or(0),
                  -widest_clock_ppm,
                  widest_clock_ppm);
    require_range(
        "the revisit time", options.revisit_s.value_or(0), 0.0, longest_duration_s);
    require_range("the number of threads", options.threads, 1, most_threads);

    search_plan plan;
    for (const standard* each : chosen_standards(options.standard, options.scheme))
        for (const search_mode& mode : each->modes)
            if (options.sample_rate >= mode.min_input_rate_hz)
                add_lanes(*each, mode, options, origin, plan);
            else
                plan.notes.push_back(title_of(*each, mode) + " needs at least " +
                                     quantity_text(mode.min_input_rate_hz, "S/s"));
    if (plan.standards.empty())
        throw std::invalid_argument("a sample rate of " +
                                    quantity_text(options.sample_rate, "S/s") +
                                    " is too low: " + join(plan.notes));
    for (std::string& note : plan.notes)
        note += ", so it is skipped";
    return plan;
}

} // namespace gr::cellsync
