// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/locator.h"

#include "support/file.h"
#include "support/lines.h"
#include "support/text.h"
#include "support/utc.h"

#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr std::size_t largest_track_bytes = std::size_t{ 256 } << 20;
constexpr int default_gpsd_port = 2947;
constexpr double first_fix_wait_s = 2;
constexpr double latest_sighting_s = 60; // after its samples came
constexpr double clock_slack_s = 1;      // a live input may be this late in buffers

} // namespace

locator::locator(const survey_options& options, std::vector<std::string>& notes)
    : d_notes(notes),
      d_kept_s(options.series_s.value_or(0) + latest_sighting_s),
      d_asked_live(lower_case(options.utc) == "now")
{
    if (!options.utc.empty() && !d_asked_live) {
        const auto time = parse_time(options.utc);
        if (!time)
            throw std::invalid_argument(
                "utc must be a time such as 2024-05-01T12:00:00Z, or now, not " +
                in_quotes(options.utc));
        d_start_utc_s = time->utc_s;
    }
    if (!options.gps.empty())
        open_gps(options.gps);
    next_input();
}

void locator::open_gps(const std::string& source)
{
    const std::vector<std::string> parts = split_list(source);
    if (source == "gpsd" || starts_with(source, "gpsd:")) {
        const auto port =
            source == "gpsd" ? default_gpsd_port : parse_quantity(source.substr(5));
        if (!port || *port != std::floor(*port) || *port < 1 || *port > 65535)
            throw std::invalid_argument("gpsd's port must be from 1 to 65535, not " +
                                        in_quotes(source.substr(5)));
        d_gpsd.emplace(d_gpsd_port = static_cast<int>(*port));
        d_gpsd->poll(first_fix_wait_s);
    } else if (parts.size() == 2 && parse_quantity(parts[0]) &&
               parse_quantity(parts[1])) {
        d_fixed = require_place(*parse_quantity(parts[0]), *parse_quantity(parts[1]));
    } else {
        const std::string text = read_text_file(source, largest_track_bytes);
        d_logged = within(in_quotes(source), [&] { return parse_track(text); });
        for (const std::string& line : d_logged->notes)
            d_notes.push_back(in_quotes(source) + ": " + line);
    }
}

void locator::next_input()
{
    d_is_live = d_asked_live || d_gpsd;
    d_arrival.reset();
    d_is_old = d_has_explained = false;
    d_anchors = { { 0, { d_start_utc_s, {}, {} } } };
    d_followed = track();
    if (d_gpsd)
        d_followed.extend({ 0, d_gpsd->where() }, d_kept_s);
}

void locator::mark(double at_s, const whereabouts& stated)
{
    anchor next{ at_s, stated };
    if (const anchor& last = d_anchors.back(); !stated.utc_s && last.stated.utc_s)
        next.stated.utc_s = *last.stated.utc_s + at_s - last.at_s;
    d_is_old = stated.utc_s && *stated.utc_s < utc_now() - latest_sighting_s;
    d_anchors.push_back(next);
    while (d_anchors.size() > 1 && d_anchors[1].at_s < at_s - d_kept_s)
        d_anchors.pop_front();
}

void locator::use_clock()
{
    d_is_live = true;
    follow_clock();
}

void locator::advance(double now_s)
{
    d_arrival = { now_s, { utc_now(), {}, {} } };
    follow_clock();
    if (d_gpsd)
        follow_gpsd(now_s);
}

/// Counting samples is the finer clock, but falls behind when they are lost unseen.
void locator::follow_clock()
{
    if (!d_is_live || d_start_utc_s || d_is_old || !d_arrival)
        return;
    const auto counted_s = at(d_arrival->at_s).utc_s;
    if (!counted_s)
        d_anchors = { *d_arrival };
    else if (*d_arrival->stated.utc_s - *counted_s > clock_slack_s)
        mark(d_arrival->at_s, d_arrival->stated);
}

void locator::follow_gpsd(double now_s)
{
    const bool is_new = d_gpsd->poll();
    const fix last = d_followed.fixes().back();
    const std::optional<place> where = d_gpsd->where();
    if (is_new || where.has_value() != last.where.has_value() ||
        now_s - last.time_s > track::held_s / 2)
        d_followed.extend({ now_s, where }, d_kept_s);
}

whereabouts locator::at(double seconds) const
{
    const auto next =
        std::partition_point(d_anchors.begin() + 1,
                             d_anchors.end(),
                             [&](const anchor& each) { return each.at_s <= seconds; });
    whereabouts found = next[-1].stated;
    if (found.utc_s)
        *found.utc_s += seconds - next[-1].at_s;
    if (!d_fixed && !d_logged && (!d_gpsd || d_is_old))
        return found;
    const auto where = d_gpsd                    ? d_followed.at(seconds)
                       : d_logged && found.utc_s ? d_logged->at(*found.utc_s)
                                                 : d_fixed;
    return where ? whereabouts{ found.utc_s, where->latitude, where->longitude }
                 : whereabouts{ found.utc_s, {}, {} };
}

whereabouts locator::explained_at(double seconds)
{
    const whereabouts found = at(seconds);
    if ((d_logged || d_gpsd) && !found.latitude && !std::exchange(d_has_explained, true))
        d_notes.push_back("no position at " + fixed_text(seconds, 1) +
                          " s: " + why_no_place(found.utc_s));
    return found;
}

std::string locator::why_no_place(std::optional<double> utc_s) const
{
    if (d_gpsd)
        return d_is_old ? "gpsd tells of the present, and the recording is older"
               : d_gpsd->is_connected()
                   ? "gpsd has no fix"
                   : "no gpsd answers on port " + std::to_string(d_gpsd_port);
    if (!utc_s)
        return "the input does not say when it was made, so give --utc";
    const std::vector<fix>& all = d_logged->route.fixes();
    const auto text = [&](const fix& each) {
        return utc_text(each.time_s, 0).substr(d_logged->has_dates ? 0 : 11);
    };
    return "the track has no fix at " + utc_text(*utc_s, 0) +
           (all.empty()
                ? ", or at any time"
                : "; it runs from " + text(all.front()) + " to " + text(all.back()));
}

} // namespace gr::cellsync
