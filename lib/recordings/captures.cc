// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/captures.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double widest_drift = 200e-6; // of a radio's clock against a host's
constexpr double finest_stamp_s = 2e-6; // rounding, and a double's precision
constexpr double least_host_jitter_s = 2e-3;
constexpr double jitter_medians = 6; // four standard deviations
constexpr double least_setback_s = 1;
constexpr std::size_t fewest_exact_steps = 4; // jitter rises so often once in 120 times
constexpr std::size_t neighbours = 2;

/// A capture that states its time.
struct stamp {
    std::size_t capture;
    double sample_s; ///< by counting the samples before it
    double lead_s;   ///< of the stated time over that
};

double drift_s(const stamp& from, const stamp& to)
{
    return finest_stamp_s + widest_drift * (to.sample_s - from.sample_s);
}

/// How far the lead may rise by chance. A loss only ever raises it, so its falls measure
/// the jitter.
double jitter_s(const std::vector<stamp>& stamps)
{
    std::vector<double> falls;
    bool is_exact = stamps.size() > fewest_exact_steps;
    for (std::size_t i = 1; i < stamps.size(); ++i) {
        const double fall = stamps[i - 1].lead_s - stamps[i].lead_s;
        const double drift = drift_s(stamps[i - 1], stamps[i]);
        is_exact = is_exact && fall < drift;
        if (fall > -drift && fall < least_setback_s)
            falls.push_back(std::abs(fall));
    }
    std::sort(falls.begin(), falls.end());
    const double median = falls.empty() ? 0 : falls[(falls.size() - 1) / 2];
    return is_exact ? 0 : std::max(least_host_jitter_s, jitter_medians * median);
}

/// The lowest and the highest lead from `first` to `end`.
std::pair<double, double>
lead_range(const std::vector<stamp>& stamps, std::size_t first, std::size_t end)
{
    std::pair range(stamps[first].lead_s, stamps[first].lead_s);
    for (std::size_t i = first; i < std::min(end, stamps.size()); ++i)
        range = { std::min(range.first, stamps[i].lead_s),
                  std::max(range.second, stamps[i].lead_s) };
    return range;
}

/// Marks where the lead changes and stays changed, which a late stamp's does not.
void mark_gaps(const std::vector<stamp>& stamps,
               double step_s,
               std::vector<capture>& captures)
{
    // Coarse stamps explain a lead that stays within their step, unless they are unlikely
    // to have ticked at all in so short a recording.
    const double rounding_s = std::min(step_s, 20 * stamps.back().sample_s);
    if (const auto [low, high] = lead_range(stamps, 0, stamps.size());
        high - low <= rounding_s)
        return;
    const double jitter = jitter_s(stamps);
    for (std::size_t i = 1, unbroken_from = 0; i < stamps.size(); ++i) {
        const auto before =
            lead_range(stamps, std::max(unbroken_from, i - std::min(i, neighbours)), i);
        const auto after = lead_range(stamps, i, i + neighbours);
        const double margin_s = jitter + drift_s(stamps[i - 1], stamps[i]);
        if (after.first - before.second > margin_s ||
            before.first - stamps[i].lead_s > margin_s + least_setback_s) {
            captures[stamps[i].capture].follows_break = true;
            unbroken_from = i;
        }
    }
}

/// Takes the captures' times, where they state them, in place of the radio's count.
void apply_times(const std::vector<stated_capture>& stated,
                 double rate,
                 recording_layout& layout)
{
    std::vector<capture>& captures = layout.captures;
    std::vector<stamp> stamps;
    double step_s = 60;
    double origin_s = 0; // the first stamp; counting from it keeps the precision
    double unexplained_s = 0;
    for (std::size_t i = 0; i < stated.size(); ++i) {
        const auto& time = stated[i].time;
        // Some writers copy one time into every capture.
        if (time && (stamps.empty() ||
                     time->utc_s != stated[stamps.back().capture].time->utc_s)) {
            const double sample_s = captures[i].first_tick / rate;
            if (stamps.empty())
                origin_s = time->utc_s - sample_s - captures[i].lost_s;
            stamps.push_back({ i, sample_s, time->utc_s - origin_s - sample_s });
            unexplained_s = stamps.back().lead_s - captures[i].lost_s;
            step_s = std::min(step_s, time->step_s);
        }
        captures[i].lost_s += unexplained_s;
    }
    if (stamps.empty())
        return;
    mark_gaps(stamps, step_s, captures);
    if (is_date(origin_s))
        layout.facts.utc_s = origin_s;
}

/// Of captures that begin at one sample, all but the last are empty.
void drop_empty(std::vector<capture>& captures)
{
    std::vector<capture> kept;
    for (capture next : captures) {
        if (!kept.empty() && kept.back().first_sample == next.first_sample) {
            next.follows_break |= kept.back().follows_break;
            kept.pop_back();
        }
        kept.push_back(next);
    }
    captures = std::move(kept);
}

} // namespace

void set_captures(const std::vector<stated_capture>& stated,
                  std::optional<double> given_rate,
                  recording_layout& layout)
{
    if (stated.empty())
        return;
    recording_facts& facts = layout.facts;
    if (stated[0].sample_rate)
        facts.sample_rate = stated[0].sample_rate;
    const std::optional<double> rate = given_rate ? given_rate : facts.sample_rate;
    layout.captures.clear();
    capture last;
    double radio_lead = 0; // of the radio's count of samples over the file's
    for (const stated_capture& each : stated) {
        capture next = last;
        next.first_sample = each.first_sample;
        next.bytes_before = each.bytes_before;
        next.first_tick +=
            static_cast<double>(next.first_sample - last.first_sample) / last.rate_ratio;
        next.where = each.where ? each.where : last.where;
        if (each.center_hz) {
            facts.center_hz = facts.center_hz.value_or(*each.center_hz);
            next.retuned_hz = *each.center_hz - *facts.center_hz;
        }
        if (each.sample_rate > 0 && facts.sample_rate > 0)
            next.rate_ratio = *each.sample_rate / *facts.sample_rate;
        const double lead =
            each.radio_index ? *each.radio_index - static_cast<double>(each.first_sample)
                             : radio_lead;
        const double lost_samples = lead - radio_lead;
        radio_lead = lead;
        const bool is_first = layout.captures.empty();
        if (!is_first && lost_samples > 0 && rate > 0)
            next.lost_s += lost_samples / (*rate * last.rate_ratio);
        next.follows_break =
            !is_first && (lost_samples != 0 || next.retuned_hz != last.retuned_hz ||
                          next.rate_ratio != last.rate_ratio);
        layout.captures.push_back(last = next);
    }
    if (rate > 0)
        apply_times(stated, *rate, layout);
    if (stated[0].first_sample > 0)
        layout.captures.insert(layout.captures.begin(), capture{});
    drop_empty(layout.captures);
}

} // namespace gr::cellsync
