// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/band_search.h"

namespace gr::cellsync {

namespace {
// Lanes take turns of about 8 ms: long enough to be worth waking threads for.
constexpr std::size_t blocks_per_turn = 4;
} // namespace

band_search::band_search(const search_options& options,
                         const stream_origin& origin,
                         listener on_sighting)
    : d_plan(plan_search(options, origin)),
      d_sample_rate(options.sample_rate),
      d_on_sighting(std::move(on_sighting)),
      d_conditioner(options.sample_rate),
      d_workers(std::min(options.threads, length(d_plan.lanes)))
{
    for (const lane_plan& each : d_plan.lanes)
        d_lanes.push_back(
            { tuner({ options.sample_rate,
                      each.searched->rate_hz,
                      each.shift_hz,
                      options.center_hz,
                      origin }),
              pipeline(each.searched->dwells, each.searched->make_stages(each.options)),
              {} });
}

void band_search::push(span<const sample> in)
{
    // A block at a time, so that turns begin at the same samples however `in` is cut.
    const std::size_t block_size = d_conditioner.block_size();
    while (!in.empty()) {
        const auto piece = in.first(std::min(in.size(), block_size));
        in = in.from(piece.size());
        d_conditioner.push(piece, d_clean);
        if (d_clean.size() >= blocks_per_turn * block_size)
            take_turn(false);
    }
}

void band_search::flush()
{
    d_conditioner.flush(d_clean);
    take_turn(true);
}

std::vector<std::string> band_search::diagnosis() const
{
    lane_miss best;
    for (std::size_t index = 0; index < d_lanes.size(); ++index)
        if (d_lanes[index].stages.best_miss().beats(best.miss))
            best = { d_lanes[index].stages.best_miss(), &d_plan.lanes[index] };
    return diagnose(d_plan, d_sample_rate, d_conditioner.seen(), best);
}

void band_search::take_turn(bool input_ends)
{
    d_workers.run(length(d_lanes), [this, input_ends](int index) {
        lane& each = d_lanes[index];
        each.stages.push(each.front.push(d_clean), each.sightings);
        if (input_ends) {
            each.stages.push(each.front.flush(), each.sightings);
            each.stages.flush(each.sightings);
        }
    });
    d_clean.clear();

    for (lane& each : d_lanes) {
        for (const sighting& latest : each.sightings)
            d_on_sighting(latest, each.front.settings());
        each.sightings.clear();
    }
}

} // namespace gr::cellsync
