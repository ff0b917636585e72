// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/standard_search.h"

#include "search/lanes/carrier_order.h"

namespace gr::cellsync {

namespace {

constexpr double long_look_reach_hz = 2e6; // each lane keeps the samples for it
constexpr double long_look_urgency_s = 1;

// Until then, or until it glances, a narrow search gives exactly what a chain of blocks
// does.
constexpr double narrow_in_full_s = 2;

} // namespace

standard_search::standard_search(const standard_plan& plan,
                                 const tuning& stream,
                                 search_context& context)
    : d_plan(&plan),
      d_context(&context),
      d_stream(stream),
      d_clock(mode().dwells),
      d_rota(plan, stream.center_hz, stream.origin.start_s),
      d_long_looks(mode().long_dwell, context.allowed.stride(plan.step_s())),
      d_glances(mode(), stream.center_hz),
      d_changes(stream.input_rate_hz, mode().search_width_hz)
{
    for (const double shift_hz : plan.shifts_hz) {
        tuning shifted = stream;
        shifted.shift_hz = shift_hz;
        d_lanes.emplace_back(mode(), plan.options, context.input, shifted, shifted);
    }
    d_lanes[d_lanes.size() / 2].stages(lane::plain);
}

void standard_search::resume(const standard_search& earlier)
{
    d_rota.resume(earlier.d_rota);
    if (!earlier.d_followers.empty())
        d_long_looks.stop();
    for (const follower& each : earlier.d_followers)
        d_followers.emplace_back(*d_plan, d_context->input, d_stream, each.known());
}

void standard_search::plan_wave(bool input_ends, std::vector<job>& wave)
{
    while (d_busy.empty()) {
        if (d_swept < d_sweep.size())
            return sweep(d_step == step::swapped ? lane::plain : lane::swapped, wave);
        switch (d_step) {
        case step::open:
            if (!open_dwell(input_ends))
                return;
            d_step = step::swapped;
            break;
        case step::swapped:
            choose_swapped();
            d_step = step::follow;
            break;
        case step::follow:
            d_rota.close(d_context->host.covered);
            follow(wave);
            d_step = step::long_look;
            break;
        case step::long_look:
            look_longer(wave);
            d_step = step::open;
        }
    }
}

bool standard_search::open_dwell(bool input_ends)
{
    // The outermost lane is shifted if any is, and then the last to have its samples.
    const std::int64_t end = d_context->input.end(d_lanes.front().stream());
    const bool is_whole = d_clock.next_end() <= end;
    if (!is_whole && !input_ends)
        return false;
    d_seen = d_clock.close(std::min(d_clock.next_end(), end));
    if (d_seen.size() == 0)
        return false;
    d_long_looks.begin_dwell();
    if (!is_whole) // it overlaps the one before
        d_long_looks.stop();

    lessons& known = d_context->learned;
    d_now_s = d_stream.input_time_s(d_seen.end);
    known.crystal.age(d_now_s);
    d_due = d_rota.open(d_now_s, survey(), d_context->allowed);
    const bool is_swapped = !mode().finds_swapped && known.is_swapped();
    d_sweep = d_due;
    d_swept = is_swapped ? d_sweep.size() : 0;
    return true;
}

rota::prospects standard_search::survey()
{
    const band_levels levels = std::exchange(d_levels, {});
    rota::prospects seen;
    if (d_plan->is_narrow || levels.duration_s == 0)
        return seen;
    seen.likely_hz = likely_carriers_hz(levels, d_stream.input_rate_hz);
    seen.likely_hz.insert(seen.likely_hz.begin(), 0); // people tune to what they look for
    // A lane that holds several narrow carriers costs less than a follower for each.
    const auto shares_lane = [&](const follower& one) {
        const auto lane_of = [&](const follower& each) {
            return std::lround(each.known().offset_hz /
                               std::max(1.0, 2 * d_plan->options.max_offset_hz));
        };
        return std::any_of(
            d_followers.begin(), d_followers.end(), [&](const follower& other) {
                return lane_of(other) == lane_of(one) &&
                       std::abs(other.known().offset_hz - one.known().offset_hz) >
                           0.9 * mode().search_width_hz;
            });
    };
    for (const follower& each : d_followers)
        if (each.is_reading(d_now_s) || shares_lane(each))
            seen.reading_hz.push_back(each.known().offset_hz);
    d_changes.take(levels);
    if (!d_context->allowed.wants_everything())
        seen.changes = &d_changes;
    seen.has_cells = d_context->learned.seen_plain || d_context->learned.seen_swapped;
    return seen;
}

/// Stages that cannot tell by themselves get the conjugate of an input that shows
/// nothing.
void standard_search::choose_swapped()
{
    const lessons& known = d_context->learned;
    d_sweep.clear();
    d_swept = 0;
    if (d_plan->tries_swapped && !known.seen_plain)
        for (const int index : d_due)
            if (known.seen_swapped || d_rota.may_swap(index))
                d_sweep.push_back(index);
}

/// Whether a narrow search may glance: the standard has a cell on its carrier, in any
/// mode, and this mode has nothing more to read.
bool standard_search::only_follows() const
{
    const auto& last_seen_s = d_context->learned.last_seen_s;
    const auto seen = last_seen_s.find(&searched());
    return d_glances.are_possible() && !d_context->allowed.is_set() &&
           seen != last_seen_s.end() && d_now_s - seen->second < 1.5 * d_plan->step_s() &&
           std::none_of(d_followers.begin(),
                        d_followers.end(),
                        [&](const follower& each) { return each.is_reading(d_now_s); });
}

/// The waves grow, until the raster is known and there is no more to learn from them.
void standard_search::sweep(lane::view way, std::vector<job>& wave)
{
    const bool is_following = only_follows();
    const bool may_narrow = !d_plan->is_narrow || is_following ||
                            (!d_context->allowed.wants_everything() &&
                             d_now_s - d_stream.origin.start_s > narrow_in_full_s);
    d_raster = searched().is_real && may_narrow
                   ? d_context->learned.crystal.forecast(searched().raster)
                   : raster_forecast{};
    const bool is_mirrored = mode().finds_swapped && d_context->learned.is_swapped();
    const std::size_t end =
        d_raster.is_sure ? d_sweep.size() : std::min(d_sweep.size(), 2 * d_swept + 2);
    for (; d_swept < end; ++d_swept) {
        const int index = d_sweep[d_swept];
        lane::outlook known;
        if (!d_raster.empty() && !d_rota.is_thorough(index, d_raster.is_sure))
            known = { &d_raster,
                      d_raster.is_sure && d_rota.is_settled(index),
                      is_mirrored };
        d_busy.push_back(&d_lanes[index]);
        known.is_glance =
            is_following && way == lane::plain && d_rota.is_between_turns(index);
        wave.emplace_back([this, index, way, known](scratch& memory) {
            if (!d_rota.admits(index, d_context->allowed))
                return;
            if (d_plan->is_narrow && way == lane::plain)
                d_glances.search(d_lanes[index], d_seen, known, memory);
            else
                d_lanes[index].search(way, d_seen, known, memory);
            d_rota.mark_searched(index);
            if (way == lane::swapped)
                d_rota.mark_swapped(index);
        });
    }
}

void standard_search::follow(std::vector<job>& wave)
{
    d_followers.remove_if([](const follower& each) { return each.is_lost(); });
    for (follower& each : d_followers)
        if (d_rota.is_watching(each.known().offset_hz)) {
            each.leave_to_lane(d_now_s);
        } else if (each.is_due(d_now_s, d_context->allowed)) {
            d_busy.push_back(&each.track());
            wave.emplace_back(
                [this, &each](scratch& memory) { each.follow(d_seen, d_now_s, memory); });
        }
}

void standard_search::look_longer(std::vector<job>& wave)
{
    if (!d_long_looks.keeps_dwell())
        return;
    for (lane& each : d_lanes)
        if (std::abs(each.stream().shift_hz) <= long_look_reach_hz)
            d_busy.push_back(&each);
    std::stable_sort(d_busy.begin(), d_busy.end(), [](const lane* a, const lane* b) {
        return std::abs(a->stream().shift_hz) < std::abs(b->stream().shift_hz);
    });
    for (lane* each : d_busy)
        wave.emplace_back([this, each](scratch& memory) {
            each->keep(d_seen, memory);
            if (!d_long_looks.ends_with_dwell())
                return;
            if (d_context->allowed.paced_wait_s() <= long_look_urgency_s)
                each->search(lane::long_dwell, d_seen, {}, memory);
            each->drop_kept();
        });
}

void standard_search::learn()
{
    if (d_busy.empty())
        return;
    lessons& known = d_context->learned;
    bool found = false;
    for (lane* each : std::exchange(d_busy, {}))
        for (const sighting& latest : std::exchange(each->sightings, {})) {
            const cell& record = *latest.found.record;
            const double offset_hz = each->stream().shift_hz + latest.found.offset_hz;
            found = true;
            (record.iq_swapped.value_or(false) ? known.seen_swapped : known.seen_plain) =
                true;
            known.last_seen_s[&searched()] = d_now_s;
            if (searched().is_real)
                known.crystal.learn(searched(), latest.found, offset_hz, d_now_s);
            note_carrier(record, offset_hz);
            d_context->host.report(latest, each->stream());
        }

    const bool was_long_look = d_step == step::open;
    if (was_long_look && d_long_looks.ends_with_dwell())
        d_long_looks.repeat(found);
    else if (found && d_step != step::long_look) // a lane's own dwell is enough
        d_long_looks.stop();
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

near_miss standard_search::best_miss() const
{
    near_miss best;
    for (const lane& each : d_lanes)
        if (each.best_miss().beats(best))
            best = each.best_miss();
    return best;
}

} // namespace gr::cellsync
