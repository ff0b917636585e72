// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/scanner.h"

#include "dsp/kernels.h"
#include "scan/resettle.h"
#include "support/text.h"

#include <gr_cellsync/standards.h>

namespace gr::cellsync {

namespace {

// A dwell that an overflow cuts short is taken again, but not for ever.
constexpr int most_retaken_dwells = 2;

constexpr std::size_t most_waiting_sightings = 16; // of one cell

} // namespace

scanner::scanner(const scan_options& options, listeners told)
    : d_options(options),
      d_told(std::move(told)),
      d_controller(options),
      d_searcher(d_controller.current().search,
                 [this](const cell& update) { take_update(update); }),
      d_search(d_controller.current().search)
{
    d_reported = { d_search.center_hz, d_search.sample_rate };
    if (d_told.on_sighting)
        d_searcher.set_sighting_listener([this](const cell& own) { take_sighting(own); });
}

void scanner::set_pace(std::function<double()> wait_s)
{
    d_searcher.set_pace(
        [this, behind = std::move(wait_s)] { return stays() ? behind() : 0; });
}

bool scanner::stays() const
{
    return d_controller.is_over() || (d_options.search.center_hz && !d_options.wanted);
}

double scanner::settled_s() const
{
    return d_in_stretch ? d_searcher.progress().settled_s : d_position_s;
}

paced_progress scanner::coverage() const
{
    paced_progress covered{ d_searcher.progress(), source_kind::live, d_missed_s };
    if (d_missed_s > 0)
        covered.share_searched *= 1 - d_missed_s / d_elapsed_s;
    return covered;
}

bool scanner::needs_tuning() const
{
    const search_options& asked = d_controller.current().search;
    return d_asked != place{ asked.center_hz, asked.sample_rate };
}

std::optional<visit> scanner::likely_next() const
{
    const double listened_s = d_listened_s + d_controller.current().dwell_s;
    if (d_controller.is_over() || !d_controller.has_heard_enough(d_heard, listened_s))
        return std::nullopt;
    heard_cells hoped = d_heard;
    for (heard_cell& each : hoped)
        if (d_controller.current().covers(each))
            each.trust = standing::believed;
    controller trial = d_controller;
    trial.advance(hoped);
    return trial.is_over() ? std::nullopt : std::optional(trial.current());
}

void scanner::tuned(double center_hz, double sample_rate)
{
    search_gathered();
    end_stretch();
    d_follows_last = false;
    const search_options& asked = d_controller.current().search;
    d_asked = { asked.center_hz, asked.sample_rate };
    d_reported = { center_hz, sample_rate };
}

std::size_t scanner::room() const
{
    return std::lround(d_controller.current().dwell_s * d_reported.second) -
           d_gathered.size();
}

void scanner::push(span<const sample> in, bool is_scaled)
{
    d_is_scaled = is_scaled;
    while (!in.empty() && !needs_tuning()) {
        const auto piece = in.first(std::min(in.size(), room()));
        in = in.from(piece.size());
        append(d_gathered, piece);
        d_elapsed_s += length(piece) / d_reported.second;
        if (room() == 0) {
            search_gathered();
            consult_controller();
        }
    }
    if (!in.empty())
        skip(in.size(), length(in) / d_reported.second);
}

void scanner::consult_controller()
{
    if (!d_controller.has_heard_enough(d_heard, d_listened_s))
        return;
    // At one centre, a new cell is no reason to break the search of the others.
    if (!d_options.search.center_hz || !stays() ||
        d_controller.now() == controller::state::sweeping)
        end_stretch();
    if (second_look::awaits(d_heard, d_controller.current())) {
        if (d_listened_s + 1e-4 < d_controller.usual_patience_s())
            return;
        d_second_look.close(d_heard, d_controller.current());
        d_has_news = true;
        take_stock();
    }
    d_controller.advance(d_heard);
    d_listened_s = 0;
    d_broken_dwells = 0;
    publish();
}

void scanner::skip(std::uint64_t count, double gap_s)
{
    const bool is_cut_short = !d_gathered.empty();
    const double listened_s = d_listened_s;
    search_gathered();
    end_stretch();
    if (is_cut_short && ++d_broken_dwells <= most_retaken_dwells)
        d_listened_s = listened_s;
    else if (is_cut_short && d_listened_s >= d_controller.current().dwell_s)
        consult_controller();
    d_missed_s += d_follows_last && stays() && count > 0 ? gap_s : 0;
    d_skipped += count;
    d_elapsed_s += gap_s;
    d_follows_last = false;
}

void scanner::finish()
{
    search_gathered();
    end_stretch();
    d_has_finished = true;
    publish();
}

std::vector<scanner::news>::iterator scanner::news_of(const heard_cell& heard)
{
    return std::find_if(
        d_unpublished.begin(), d_unpublished.end(), [&](const news& each) {
            return same_heard(each.latest, heard) &&
                   (!heard.record.id_conflict ||
                    same_cell(each.latest.record, heard.record));
        });
}

void scanner::take_update(const cell& update)
{
    news latest{ located(update), {} };
    d_second_look.note(latest.latest, d_controller.current(), d_search.sample_rate);
    if (const auto earlier = news_of(latest.latest); earlier != d_unpublished.end()) {
        latest.sightings = std::move(earlier->sightings);
        d_unpublished.erase(earlier);
    }
    d_unpublished.push_back(std::move(latest));
    d_has_news = true;
}

/// It comes just after the update of its cell.
void scanner::take_sighting(cell sighting)
{
    auto& [latest, sightings] = d_unpublished.back();
    sighting.frequency_hz = latest.record.frequency_hz;
    sighting.band = latest.record.band;
    sighting.channel = latest.record.channel;
    sighting.clock_ppm = latest.record.clock_ppm;
    if (sightings.size() == most_waiting_sightings)
        sightings.erase(sightings.begin());
    sightings.push_back(std::move(sighting));
}

void scanner::take_stock()
{
    if (!std::exchange(d_has_news, false))
        return;
    heard_cells all;
    for (const cell& record : d_searcher.cells())
        if (d_options.search.center_hz ||
            !record.aliased) // a sweep finds it in its place
            all.push_back(located(record));
    if (!d_options.search.center_hz)
        all = d_second_look.judged(std::move(all));
    d_heard.clear();
    std::copy_if(all.begin(),
                 all.end(),
                 std::back_inserter(d_heard),
                 [&](const auto& each) { return !is_echo(each, all); });
    publish();
}

void scanner::publish()
{
    for (const heard_cell& each : d_heard) {
        const auto waiting = news_of(each);
        if (waiting == d_unpublished.end() || !is_reported(each))
            continue;
        const news told = std::move(*waiting);
        d_unpublished.erase(waiting);
        if (d_told.on_update)
            d_told.on_update(told.latest.record);
        for (const cell& sighting : told.sightings)
            d_told.on_sighting(sighting);
    }
}

void scanner::search_gathered()
{
    if (d_gathered.empty())
        return;
    const double length_s = length(d_gathered) / d_reported.second;
    const double start_s = d_elapsed_s - length_s;
    if (!d_in_stretch)
        begin_stretch(start_s);
    // The buffer is empty again even if a listener throws.
    buffer<sample> samples = std::exchange(d_gathered, {});
    d_searcher.push(samples.data(), samples.size());
    d_position += samples.size();
    d_position_s += length_s;
    d_listened_s += length_s;
    d_has_finished = false;
    d_power = dsp::energy(samples) / static_cast<float>(samples.size());
    take_stock();
    if (d_told.on_capture)
        d_told.on_capture({ samples,
                            d_search,
                            start_s,
                            std::exchange(d_follows_last, true),
                            d_is_scaled });
    samples.clear();
    d_gathered = std::move(samples);
}

void scanner::begin_stretch(double start_s)
{
    // The searcher counts what it skips at the rate of its last stretch.
    const double gap = std::max(0.0, start_s - d_position_s) * d_search.sample_rate;
    const auto skipped =
        std::min<std::uint64_t>(std::exchange(d_skipped, 0), std::llround(gap));
    const double lost = gap - static_cast<double>(skipped);
    const double lost_s = lost < 1 ? 0 : lost / d_search.sample_rate;
    d_searcher.skip(skipped);
    d_position += skipped;
    d_position_s += static_cast<double>(skipped) / d_search.sample_rate + lost_s;

    const visit& asked = d_controller.current();
    d_search = asked.search;
    std::tie(d_search.center_hz, d_search.sample_rate) = d_reported;
    if (d_search.max_offset_hz)
        *d_search.max_offset_hz +=
            std::abs(*d_search.center_hz - *asked.search.center_hz);

    if (!stays())
        d_search.revisit_s.reset();
    d_search.hints.excluded = timings_of(asked.rejected);
    d_searcher.restart(d_search, lost_s);
    d_in_stretch = true;
    if (d_centers_hz.empty() || d_centers_hz.rbegin()->second != d_search.center_hz)
        d_centers_hz[d_position_s] = *d_search.center_hz;
}

void scanner::end_stretch()
{
    if (!std::exchange(d_in_stretch, false))
        return;
    d_searcher.flush();
    take_stock();
    if (d_power > d_loudest_power) {
        d_loudest_power = d_power;
        d_diagnosis = d_searcher.diagnosis();
        d_diagnosis.insert(d_diagnosis.begin(),
                           "the loudest tuning was " +
                               quantity_text(std::round(*d_search.center_hz), "Hz"));
    }
}

/// Timing does not outlive an overflow, so it is measured again in the dwell at hand.
std::vector<excluded_cell> scanner::timings_of(const heard_cells& rejected) const
{
    std::vector<excluded_cell> timings;
    if (rejected.empty())
        return timings;
    for (const cell& seen : search(d_gathered.data(), d_gathered.size(), d_search))
        for (const heard_cell& each : rejected)
            if (each.record.id == seen.id &&
                same_carrier(seen_hz_of(seen, *d_search.center_hz), each.seen_hz))
                timings.push_back({ seen.id,
                                    static_cast<double>(d_position) + seen.frame_start,
                                    each.record.clock_ppm.value_or(0),
                                    true });
    return timings;
}

heard_cell scanner::located(const cell& record) const
{
    // The offset is from the centre of the first sighting.
    constexpr double rounding_s = 1e-4;
    const auto after = d_centers_hz.upper_bound(record.first_seen_s + rounding_s);
    heard_cell heard{ record, seen_hz_of(record, std::prev(after)->second) };
    resettle(
        heard, d_controller.plan(), d_controller.lock(), !d_options.search.center_hz);
    return heard;
}

std::vector<cell> scanner::cells() const
{
    std::vector<cell> reported;
    for (const heard_cell& each : d_heard)
        if (is_reported(each))
            reported.push_back(each.record);
    return reported;
}

bool scanner::is_reported(const heard_cell& heard) const
{
    const bool is_believed = d_has_finished || d_controller.is_over()
                                 ? heard.trust != standing::suspect
                                 : !d_controller.doubts(heard);
    return is_believed &&
           (!d_options.wanted || belongs_to(heard.record, *d_options.wanted));
}

} // namespace gr::cellsync
