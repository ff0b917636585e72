// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/scan_plan.h"

#include "core/band_use.h"
#include "standards/list.h"
#include "support/choice.h"
#include "support/limits.h"

#include <set>

namespace gr::cellsync {

namespace {

using stretch = std::pair<double, double>; // its lowest and highest carrier, in hertz
using stretches = std::map<std::string, std::vector<stretch>>; // by standard

std::vector<std::string> standards_of(const search_options& search)
{
    std::vector<std::string> names;
    for (const standard* each : chosen_standards(search.standard, search.scheme))
        names.push_back(each->name);
    return names;
}

stretch stretch_of(const channel_run& run)
{
    return { run.first_hz, run.first_hz + (run.count - 1) * run.spacing_hz };
}

void add_all_bands(const scan_options& options, stretches& wanted)
{
    const std::vector<stretch> anywhere{ { 0, highest_center_hz } };
    for (const std::string& name : standards_of(options.search))
        for (const channel_run& run : find_standard(name).channels)
            for (const stretch& reach :
                 options.reach_hz.empty() ? anywhere : options.reach_hz) {
                const stretch part{ std::max(stretch_of(run).first, reach.first),
                                    std::min(stretch_of(run).second, reach.second) };
                if (part.first <= part.second && is_band_in_use(run.band))
                    wanted[name].push_back(part);
            }
    if (wanted.empty())
        throw std::invalid_argument("the radio reaches no band");
}

void add_band(const std::string& text,
              const search_options& search,
              scan_plan& plan,
              stretches& wanted)
{
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos)
        throw std::invalid_argument("a band is written as " +
                                    std::string(defaults::bands) + " or all, not " +
                                    in_quotes(text));
    const standard& owner = find_standard(text.substr(0, colon));
    std::set<int> numbers;
    for (const channel_run& run : owner.channels)
        numbers.insert(run.band);
    std::vector<std::string> known;
    for (const int number : numbers)
        known.push_back(std::to_string(number));
    const int band = std::stoi(
        known[require_choice("a band of " + owner.title, text.substr(colon + 1), known)]);

    plan.bands.emplace(owner.name, band);
    for (const std::string& name :
         search.standard.empty() ? std::vector{ owner.name } : standards_of(search))
        for (const channel_run& run : owner.channels)
            if (run.band == band)
                wanted[name].push_back(stretch_of(run));
}

/// A group has an even number of the grid's points, so that its centre is on none. Where
/// the raster has gaps, it begins at a carrier.
void add_groups(const standard& searched,
                std::vector<stretch> wanted,
                double sample_rate,
                scan_plan& plan)
{
    // A carrier that is wider than the radio's band fills it from a little aside too.
    constexpr double widest_aside_hz = 300e3;
    const double spare_hz =
        usable_share * sample_rate - searched_width_hz(searched, sample_rate);
    const double room_hz = spare_hz > 0 ? spare_hz : std::min(-spare_hz, widest_aside_hz);
    const double step_hz = searched.raster.step_hz;
    const long most_pairs = std::max(1L, std::lround((room_hz / step_hz + 1) / 2));
    std::sort(wanted.begin(), wanted.end());
    long next = 1;
    for (const auto& [low_hz, high_hz] : wanted) {
        next = std::max(next, std::lround(low_hz / step_hz));
        for (const long last = std::lround(high_hz / step_hz); next <= last;) {
            const double from_hz = (double(next) - 0.5) * step_hz;
            if (searched.raster.points(from_hz, from_hz + step_hz).empty()) {
                ++next;
                continue;
            }
            const long points = 2 * std::min(most_pairs, (last - next) / 2 + 1);
            plan.carriers.push_back({ searched.name,
                                      from_hz,
                                      from_hz + double(points) * step_hz,
                                      listening_time_s(searched),
                                      step_hz,
                                      sample_rate });
            next += points;
        }
    }
}

void add_to_only_group(const standard& searched,
                       double center_hz,
                       double sample_rate,
                       scan_plan& plan)
{
    if (plan.carriers.empty())
        plan.carriers.push_back(
            { "", center_hz, center_hz, 0, searched.raster.step_hz, sample_rate });
    carrier_group& group = plan.carriers.front();
    group.standard += (group.standard.empty() ? "" : ",") + searched.name;
    group.dwell_s = std::max(group.dwell_s, searched.dwell_s());
}

stretches wanted_stretches(const scan_options& options, scan_plan& plan)
{
    const auto bands = split_list(options.bands);
    const bool has_range = options.from_hz || options.to_hz;
    if (int(!bands.empty()) + int(has_range) +
            int(options.search.center_hz.has_value()) !=
        1)
        throw std::invalid_argument(
            "give one place to scan: bands, a range from and to, or a centre");
    if (has_range && !(options.from_hz && options.from_hz <= options.to_hz))
        throw std::invalid_argument("a range needs both from and to, the lower first");

    stretches wanted;
    for (const std::string& band : bands)
        if (lower_case(band) == "all")
            add_all_bands(options, wanted);
        else
            add_band(band, options.search, plan, wanted);
    if (bands.empty())
        for (const std::string& name : standards_of(options.search))
            wanted[name].emplace_back(require_center(options.from_hz).value_or(0),
                                      require_center(options.to_hz).value_or(0));
    return wanted;
}

} // namespace

std::string range_text(const carrier_group& group)
{
    if (group.low_hz == group.high_hz)
        return quantity_text(group.low_hz, "Hz");
    return quantity_text(group.low_hz + group.step_hz / 2, "Hz") + " to " +
           quantity_text(group.high_hz - group.step_hz / 2, "Hz");
}

std::vector<carrier_group> joined(std::vector<carrier_group> groups)
{
    std::stable_sort(groups.begin(), groups.end(), [](const auto& a, const auto& b) {
        return a.low_hz < b.low_hz;
    });
    const auto follows = [](const carrier_group& range, const carrier_group& group) {
        if (group.low_hz <= range.high_hz)
            return true;
        // Where a raster has gaps, so have the groups.
        constexpr double widest_gap_hz = 20e6;
        return group.low_hz - range.high_hz < widest_gap_hz &&
               find_standard(group.standard)
                   .raster.points(range.high_hz, group.low_hz)
                   .empty();
    };
    std::vector<carrier_group> ranges;
    for (const carrier_group& group : groups)
        if (!ranges.empty() && follows(ranges.back(), group))
            ranges.back().high_hz = std::max(ranges.back().high_hz, group.high_hz);
        else
            ranges.push_back(group);
    return ranges;
}

double listening_time_s(const standard& searched)
{
    return std::max(searched.dwell_s(), searched.least_listen_s);
}

double sweep_rate(const standard& searched, const scan_options& options)
{
    const double usual = options.search.sample_rate;
    // A tuning holds few of its carriers; that matters sooner if each must be waited for.
    const double wanted_widths = searched.least_listen_s > searched.dwell_s() ? 2 : 1.5;
    const bool is_cramped =
        usable_share * usual < wanted_widths * searched_width_hz(searched, HUGE_VAL);
    const bool has_much_more = options.max_rate >= 1.5 * usual;
    return is_cramped && has_much_more && !options.search.center_hz
               ? std::clamp(options.max_rate, usual, std::max(usual, widest_sweep_rate))
               : usual;
}

double searched_width_hz(const standard& searched, double sample_rate)
{
    double width_hz = searched.search_width_hz();
    for (const search_mode& mode : searched.modes)
        if (mode.min_input_rate_hz <= sample_rate)
            width_hz = std::max(width_hz, mode.search_width_hz);
    return width_hz;
}

std::vector<carrier_group>
groups_around(const standard& searched, double frequency_hz, double sample_rate)
{
    const double width_hz = searched.search_width_hz();
    scan_plan plan;
    add_groups(searched,
               { { frequency_hz - width_hz, frequency_hz + width_hz } },
               sample_rate,
               plan);
    return plan.carriers;
}

scan_plan plan_scan(const scan_options& options)
{
    const double sample_rate = require_sample_rate(options.search.sample_rate);
    require_range("ppm", options.ppm, -widest_clock_ppm, widest_clock_ppm);
    require_range("max_ppm", options.max_ppm, 0.0, widest_clock_ppm);
    require_range("the dwell", options.dwell_s.value_or(0), 0.0, longest_duration_s);

    scan_plan plan;
    const stretches wanted = wanted_stretches(options, plan);
    for (const standard& each : all_standards()) {
        if (wanted.count(each.name) == 0)
            continue;
        const double rate = sweep_rate(each, options);
        if (rate < each.min_input_rate_hz())
            plan.notes.push_back(each.title + " needs at least " +
                                 quantity_text(each.min_input_rate_hz(), "S/s"));
        else if (const auto center_hz = require_center(options.search.center_hz))
            add_to_only_group(each, *center_hz, rate, plan);
        else
            add_groups(each, wanted.at(each.name), rate, plan);
    }
    if (plan.carriers.empty())
        throw std::invalid_argument(
            plan.notes.empty() ? "the range holds no channel: frequencies are in hertz"
                               : "a sample rate of " + quantity_text(sample_rate, "S/s") +
                                     " is too low: " + join(plan.notes));
    for (std::string& note : plan.notes)
        note += ", so it is skipped";
    return plan;
}

} // namespace gr::cellsync
