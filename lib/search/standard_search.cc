// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/standard_search.h"

#include "search/band_slice.h"
#include "search/carrier_order.h"

#include <numeric>

namespace gr::cellsync {

namespace {

// TS 36.101 5.7.2, TS 25.101 5.4.2 and TS 25.102 5.4.2: every carrier is a multiple of
// it.
constexpr double raster_hz = 100e3;
constexpr double raster_life_s = 0.5; // a warming crystal moves it

constexpr int dwells_per_swapped_try = 16;

} // namespace

standard_search::standard_search(const standard_plan& plan,
                                 const tuning& stream,
                                 tuned_input& input)
    : d_plan(plan),
      d_input(&input),
      d_clock(plan.searched->dwells),
      d_lanes(plan.shifts_hz.size())
{
    for (std::size_t index = 0; index < d_lanes.size(); ++index) {
        d_lanes[index].stream = stream;
        d_lanes[index].stream.shift_hz = plan.shifts_hz[index];
        input.expect(d_lanes[index].stream);
    }
    d_lanes[0].chains[0].emplace(
        searched().make_stages(plan.options)); // it may refuse them
}

void standard_search::catch_up(bool input_ends,
                               band_knowledge& known,
                               worker_pool& workers,
                               const sighting_listener& report)
{
    // The outermost lane is shifted if any is, and then the last to have its samples.
    const std::int64_t end = d_input->end(d_lanes.front().stream);
    while (d_clock.next_end() <= end)
        search_dwell(d_clock.close(d_clock.next_end()), known, workers, report);
    if (input_ends)
        if (const interval rest = d_clock.close(end); rest.size() > 0)
            search_dwell(rest, known, workers, report);
}

void standard_search::search_dwell(interval seen,
                                   band_knowledge& known,
                                   worker_pool& workers,
                                   const sighting_listener& report)
{
    const double now_s = static_cast<double>(seen.end) / searched().rate_hz;
    if (known.carriers && now_s - known.carriers->seen_s > raster_life_s)
        known.carriers.reset();
    order_lanes();

    // Stages that cannot tell by themselves get the conjugate of an input that shows
    // nothing.
    const bool may_swap = !searched().finds_swapped;
    if (!may_swap || !known.seen_swapped || known.seen_plain)
        sweep(seen, false, known, workers);
    if (may_swap && !known.seen_plain &&
        (known.seen_swapped || d_dwells % dwells_per_swapped_try == 0))
        sweep(seen, true, known, workers);
    ++d_dwells;

    for (lane& each : d_lanes) {
        for (const sighting& latest : each.sightings)
            report(latest, each.stream);
        each.sightings.clear();
    }
}

void standard_search::order_lanes()
{
    d_order.resize(d_lanes.size());
    std::iota(d_order.begin(), d_order.end(), 0);
    if (d_lanes.size() == 1)
        return;
    std::vector<double> likely_hz = likely_carriers_hz(*d_input->band());
    likely_hz.insert(likely_hz.begin(), 0); // people tune to what they look for
    const auto rank = [&](int index) {
        const double shift_hz = d_plan.shifts_hz[index];
        const auto held =
            std::find_if(likely_hz.begin(), likely_hz.end(), [&](double hz) {
                return std::abs(hz - shift_hz) <= d_plan.options.max_offset_hz;
            });
        return std::pair(held, std::abs(shift_hz));
    };
    std::stable_sort(
        d_order.begin(), d_order.end(), [&](int a, int b) { return rank(a) < rank(b); });
}

/// Lanes go in waves, and learn only from earlier waves, so the threads change no result.
void standard_search::sweep(interval seen,
                            bool swapped,
                            band_knowledge& known,
                            worker_pool& workers)
{
    for (span<const int> waiting = d_order; !waiting.empty();) {
        const std::size_t done = d_order.size() - waiting.size();
        const auto wave = waiting.first(
            known.carriers ? waiting.size() : std::min(waiting.size(), done + 2));
        waiting = waiting.from(wave.size());
        workers.run(length(wave), [&](int job) {
            search_lane(d_lanes[wave[job]], seen, swapped, known);
        });

        const cell* strongest = nullptr;
        for (const int index : wave)
            for (const sighting& latest : d_lanes[index].sightings) {
                const cell& record = *latest.found.record;
                (record.iq_swapped.value_or(false) ? known.seen_swapped
                                                   : known.seen_plain) = true;
                if (!searched().is_real ||
                    (strongest != nullptr && strongest->power_dbfs >= record.power_dbfs))
                    continue;
                strongest = &record;
                known.carriers = { d_plan.shifts_hz[index] + latest.found.offset_hz,
                                   latest.found.stretch(),
                                   static_cast<double>(seen.end) / searched().rate_hz };
            }
    }
}

void standard_search::search_lane(lane& each,
                                  interval seen,
                                  bool swapped,
                                  const band_knowledge& known)
{
    const span<sample> samples = dwell_buffer(seen.size());
    d_input->read(each.stream, seen.begin, samples);
    if (swapped)
        for (sample& value : samples)
            value = std::conj(value);
    dwell input = make_dwell(seen.begin, samples);

    std::optional<band_slice> wide;
    if (d_input->band() != nullptr && each.stream.input_rate_hz > each.stream.rate_hz)
        input.wide = &wide.emplace(*d_input->band(), each.stream, swapped);

    // A single lane is cheap to search in full, and so gives what a chain of blocks does.
    if (known.carriers && searched().is_real && d_lanes.size() > 1) {
        const double reach_hz = d_plan.options.max_offset_hz;
        const double step_hz = raster_hz / known.carriers->stretch;
        const double any_hz =
            (swapped ? -1 : 1) * (known.carriers->carrier_hz - each.stream.shift_hz);
        each.expected_offsets_hz.clear();
        const double lowest_hz = dsp::wrap(any_hz + reach_hz, step_hz) - reach_hz;
        for (int index = 0; lowest_hz + index * step_hz <= reach_hz; ++index)
            each.expected_offsets_hz.push_back(lowest_hz + index * step_hz);
        input.expected_offsets_hz = each.expected_offsets_hz;
    }

    auto& chain = each.chains[swapped ? 1 : 0];
    if (!chain)
        chain.emplace(searched().make_stages(d_plan.options));
    chain->process(input, each.sightings);
    if (swapped)
        for (sighting& latest : each.sightings) {
            latest.found.offset_hz = -latest.found.offset_hz;
            latest.found.record->iq_swapped = true;
        }
}

near_miss standard_search::best_miss() const
{
    near_miss best;
    for (const lane& each : d_lanes)
        if (each.chains[0] && each.chains[0]->best_miss().beats(best)) {
            best = each.chains[0]->best_miss();
            best.found.offset_hz += each.stream.shift_hz;
        }
    return best;
}

} // namespace gr::cellsync
