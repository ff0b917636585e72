// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/standard_search.h"

#include "search/lanes/carrier_order.h"

#include <numeric>

namespace gr::cellsync {

namespace {

// These two are extra work on an input that shows nothing, so they grow rare.
constexpr std::int64_t dwells_per_swapped_try = 32;
constexpr std::int64_t most_dwells_per_long_look = 128;

constexpr double long_look_reach_hz = 2e6; // each lane keeps the samples for it

} // namespace

standard_search::standard_search(const standard_plan& plan,
                                 const tuning& stream,
                                 search_context& context)
    : d_plan(&plan),
      d_context(&context),
      d_clock(mode().dwells),
      d_next_long_end(mode().long_dwell)
{
    for (const double shift_hz : plan.shifts_hz) {
        tuning shifted = stream;
        shifted.shift_hz = shift_hz;
        d_lanes.emplace_back(plan, shifted, context.input);
    }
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
    search_context& known = *d_context;
    known.crystal.age(static_cast<double>(seen.end) / mode().rate_hz);
    order_lanes();

    // Stages that cannot tell by themselves get the conjugate of an input that shows
    // nothing.
    const bool may_swap = !mode().finds_swapped;
    if (!may_swap || !known.seen_swapped || known.seen_plain)
        sweep(lane::plain, seen);
    if (may_swap && !known.seen_plain &&
        (known.seen_swapped || d_dwells % dwells_per_swapped_try == 0))
        sweep(lane::swapped, seen);
    ++d_dwells;
}

void standard_search::order_lanes()
{
    d_order.resize(d_lanes.size());
    std::iota(d_order.begin(), d_order.end(), 0);
    if (d_lanes.size() == 1)
        return;
    std::vector<double> likely_hz = likely_carriers_hz(*d_context->input.band());
    likely_hz.insert(likely_hz.begin(), 0); // people tune to what they look for
    const auto rank = [&](int index) {
        const double shift_hz = d_plan->shifts_hz[index];
        const auto held =
            std::find_if(likely_hz.begin(), likely_hz.end(), [&](double hz) {
                return std::abs(hz - shift_hz) <= d_plan->options.max_offset_hz;
            });
        return std::pair(held, std::abs(shift_hz));
    };
    std::stable_sort(
        d_order.begin(), d_order.end(), [&](int a, int b) { return rank(a) < rank(b); });
}

/// Lanes go in waves, and learn only from earlier waves, so the threads change no result.
void standard_search::sweep(lane::view way, interval seen)
{
    // A single lane is cheap to search in full, and so gives what a chain of blocks does.
    const bool uses_raster = searched().is_real && d_lanes.size() > 1;
    for (span<const int> waiting = d_order; !waiting.empty();) {
        const auto raster =
            uses_raster ? d_context->crystal.image_of(searched().raster) : std::nullopt;
        const std::size_t done = d_order.size() - waiting.size();
        const auto wave =
            waiting.first(raster ? waiting.size() : std::min(waiting.size(), done + 2));
        waiting = waiting.from(wave.size());
        d_context->workers.run(length(wave), [&](int job, scratch& memory) {
            d_lanes[wave[job]].search(way, seen, raster, memory);
        });
        d_found = learn(wave, seen) || d_found;
    }
}

/// Reports what the lanes have seen, and returns whether they have.
bool standard_search::learn(span<const int> lanes, interval seen)
{
    std::optional<double> strongest_dbfs;
    for (const int index : lanes) {
        lane& each = d_lanes[index];
        for (const sighting& latest : each.sightings) {
            const cell& record = *latest.found.record;
            (record.iq_swapped.value_or(false) ? d_context->seen_swapped
                                               : d_context->seen_plain) = true;
            if (!strongest_dbfs || record.power_dbfs > *strongest_dbfs) {
                strongest_dbfs = record.power_dbfs;
                if (searched().is_real)
                    d_context->crystal.learn(
                        searched(),
                        latest.found,
                        each.stream().shift_hz + latest.found.offset_hz,
                        static_cast<double>(seen.end) / mode().rate_hz);
            }
            d_context->report(latest, each.stream());
        }
        each.sightings.clear();
    }
    return strongest_dbfs.has_value();
}

/// While single dwells show nothing, several are searched as one, which reaches deeper.
void standard_search::look_longer(interval seen)
{
    const int joined = mode().long_dwell;
    if (d_found || d_dwells > d_next_long_end || d_dwells + joined <= d_next_long_end)
        return;
    const auto is_far = [&](int index) {
        return std::abs(d_plan->shifts_hz[index]) > long_look_reach_hz;
    };
    d_order.erase(std::remove_if(d_order.begin(), d_order.end(), is_far), d_order.end());
    d_context->workers.run(length(d_order), [&](int job, scratch& memory) {
        d_lanes[d_order[job]].keep(seen, memory);
        if (d_dwells == d_next_long_end)
            d_lanes[d_order[job]].search(lane::long_dwell, seen, std::nullopt, memory);
    });
    if (d_dwells == d_next_long_end)
        d_next_long_end += learn(d_order, seen) || d_dwells == joined
                               ? joined
                               : std::min(3 * d_dwells, most_dwells_per_long_look);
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
