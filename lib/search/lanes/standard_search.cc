// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/standard_search.h"

#include "search/lanes/carrier_order.h"

namespace gr::cellsync {

namespace {

// A long look is extra work on an input that shows nothing, so it grows rare.
constexpr std::int64_t most_dwells_per_long_look = 128;
constexpr double long_look_reach_hz = 2e6; // each lane keeps the samples for it
constexpr double long_look_urgency_s = 1;

} // namespace

standard_search::standard_search(const standard_plan& plan,
                                 const tuning& stream,
                                 search_context& context)
    : d_plan(&plan),
      d_context(&context),
      d_stream(stream),
      d_clock(mode().dwells),
      d_rota(plan, stream.center_hz, stream.origin.start_s),
      d_changes(stream.input_rate_hz, mode().search_width_hz),
      d_next_long_end(mode().long_dwell)
{
    for (const double shift_hz : plan.shifts_hz) {
        tuning shifted = stream;
        shifted.shift_hz = shift_hz;
        context.input.expect(shifted);
        d_lanes.emplace_back(mode(), plan.options, context.input, shifted, shifted);
    }
    d_lanes[d_lanes.size() / 2].stages(lane::plain);
}

void standard_search::resume(const standard_search& earlier)
{
    d_rota.resume(earlier.d_rota);
    d_found = earlier.d_found;
    for (const follower& each : earlier.d_followers)
        d_followers.emplace_back(*d_plan, d_context->input, d_stream, each.known());
}

void standard_search::catch_up(bool input_ends)
{
    // The outermost lane is shifted if any is, and then the last to have its samples.
    const std::int64_t end = d_context->input.end(d_lanes.front().stream());
    while (d_clock.next_end() <= end) {
        const interval seen = d_clock.close(d_clock.next_end());
        search_dwell(seen);
        look_longer(seen);
    }
    if (input_ends)
        if (const interval rest = d_clock.close(end); rest.size() > 0) {
            search_dwell(rest);
            d_next_long_end = 0; // any later dwells would overlap this one
        }
}

void standard_search::search_dwell(interval seen)
{
    const lessons& known = d_context->learned;
    d_now_s = d_stream.input_time_s(seen.end);
    d_context->learned.crystal.age(d_now_s);
    const span<const int> due = d_rota.open(d_now_s, survey(), d_context->allowed);

    // Stages that cannot tell by themselves get the conjugate of an input that shows
    // nothing.
    const bool may_swap = !mode().finds_swapped;
    if (!may_swap || !known.seen_swapped || known.seen_plain)
        sweep(lane::plain, due, seen);
    if (may_swap && !known.seen_plain) {
        std::vector<int> lanes;
        std::copy_if(due.begin(), due.end(), std::back_inserter(lanes), [&](int index) {
            return known.seen_swapped || d_rota.may_swap(index);
        });
        sweep(lane::swapped, lanes, seen);
    }
    d_rota.close(d_context->host.covered);
    follow(seen);
    ++d_dwells;
}

rota::prospects standard_search::survey()
{
    const band_levels levels = std::exchange(d_levels, {});
    rota::prospects seen;
    if (d_plan->is_narrow || levels.duration_s == 0)
        return seen;
    seen.likely_hz = likely_carriers_hz(levels, d_stream.input_rate_hz);
    seen.likely_hz.insert(seen.likely_hz.begin(), 0); // people tune to what they look for
    for (const follower& each : d_followers)
        if (each.is_reading(d_now_s))
            seen.reading_hz.push_back(each.known().offset_hz);
    d_changes.take(levels);
    if (!d_context->allowed.wants_everything())
        seen.changes = &d_changes;
    seen.has_cells = d_context->learned.seen_plain || d_context->learned.seen_swapped;
    return seen;
}

/// Lanes go in waves, and learn only from earlier waves, so the threads change no result.
void standard_search::sweep(lane::view way, span<const int> lanes, interval seen)
{
    const bool uses_raster = searched().is_real && !d_plan->is_narrow;
    for (span<const int> waiting = lanes; !waiting.empty();) {
        const raster_forecast raster =
            uses_raster ? d_context->learned.crystal.forecast(searched().raster)
                        : raster_forecast{};
        const std::size_t done = lanes.size() - waiting.size();
        const auto wave = waiting.first(
            raster.is_sure ? waiting.size() : std::min(waiting.size(), done + 2));
        waiting = waiting.from(wave.size());
        d_context->workers.run(length(wave), [&](int job, scratch& memory) {
            const int index = wave[job];
            if (!d_rota.admits(index, d_context->allowed))
                return;
            lane::outlook known;
            if (!raster.empty() && !d_rota.is_thorough(index, raster.is_sure))
                known = { &raster, raster.is_sure && d_rota.is_settled(index) };
            d_lanes[index].search(way, seen, known, memory);
            d_rota.mark_searched(index);
            if (way == lane::swapped)
                d_rota.mark_swapped(index);
        });
        for (const int index : wave)
            d_found = learn(d_lanes[index]) || d_found;
    }
}

void standard_search::follow(interval seen)
{
    d_followers.remove_if([](const follower& each) { return each.is_lost(); });
    std::vector<follower*> due;
    for (follower& each : d_followers)
        if (d_rota.is_watching(each.known().offset_hz))
            each.leave_to_lane(d_now_s);
        else if (each.is_due(d_now_s, d_context->allowed))
            due.push_back(&each);
    d_context->workers.run(length(due), [&](int job, scratch& memory) {
        due[job]->follow(seen, d_now_s, memory);
    });
    for (follower* each : due)
        learn(each->track());
}

/// Reports what a lane has seen, and returns whether it has.
bool standard_search::learn(lane& from)
{
    lessons& known = d_context->learned;
    const std::vector<sighting> sightings = std::exchange(from.sightings, {});
    for (const sighting& latest : sightings) {
        const cell& record = *latest.found.record;
        const double offset_hz = from.stream().shift_hz + latest.found.offset_hz;
        (record.iq_swapped.value_or(false) ? known.seen_swapped : known.seen_plain) =
            true;
        if (searched().is_real)
            known.crystal.learn(searched(), latest.found, offset_hz, d_now_s);
        note_carrier(record, offset_hz);
        d_context->host.report(latest, from.stream());
    }
    return !sightings.empty();
}

void standard_search::note_carrier(const cell& record, double offset_hz)
{
    const lane::view way = record.iq_swapped.value_or(false) && !mode().finds_swapped
                               ? lane::swapped
                               : lane::plain;
    auto known =
        std::find_if(d_followers.begin(), d_followers.end(), [&](const follower& each) {
            return each.holds(offset_hz, way);
        });
    if (known == d_followers.end())
        known = d_followers.emplace(known,
                                    *d_plan,
                                    d_context->input,
                                    d_stream,
                                    follower::carrier{ offset_hz, way, d_now_s });
    known->note(record, d_now_s);
}

/// While single dwells show nothing, several are searched as one, which reaches deeper.
void standard_search::look_longer(interval seen)
{
    const int joined = mode().long_dwell;
    if (d_found || d_dwells > d_next_long_end || d_dwells + joined <= d_next_long_end)
        return;
    std::vector<lane*> near;
    for (lane& each : d_lanes)
        if (std::abs(each.stream().shift_hz) <= long_look_reach_hz)
            near.push_back(&each);
    std::stable_sort(near.begin(), near.end(), [](const lane* a, const lane* b) {
        return std::abs(a->stream().shift_hz) < std::abs(b->stream().shift_hz);
    });
    const ration& allowed = d_context->allowed;
    d_context->workers.run(length(near), [&](int job, scratch& memory) {
        near[job]->keep(seen, memory);
        if (d_dwells != d_next_long_end)
            return;
        if (allowed.paced_wait_s() <= long_look_urgency_s)
            near[job]->search(lane::long_dwell, seen, {}, memory);
        near[job]->drop_kept();
    });
    if (d_dwells != d_next_long_end)
        return;
    bool found = false;
    for (lane* each : near)
        found = learn(*each) || found;
    const std::int64_t stride = allowed.stride(d_plan->step_s());
    const std::int64_t pause = d_dwells == joined && stride == 1
                                   ? joined
                                   : std::min(3 * d_dwells, most_dwells_per_long_look);
    d_next_long_end += stride * (found ? joined : pause);
}

near_miss standard_search::best_miss() const
{
    near_miss best;
    for (const lane& each : d_lanes)
        if (each.best_miss().beats(best))
            best = each.best_miss();
    return best;
}

} // namespace gr::cellsync
