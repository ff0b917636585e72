// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search.h>

#include "search/cell_list.h"
#include "search/diagnosis.h"
#include "search/worker_pool.h"

namespace gr::cellsync {

namespace {

// Lanes take turns of about 8 ms: long enough to be worth waking threads for.
constexpr std::size_t blocks_per_turn = 4;

/// One standard's searcher behind its own tuner.
struct lane {
    tuner front;
    pipeline stages;
    std::vector<sighting> sightings;
};

} // namespace

class searcher::engine
{
public:
    engine(const search_options& options, listener on_update)
        : d_plan(plan_search(options)),
          d_sample_rate(options.sample_rate),
          d_hints(options.hints),
          d_on_update(std::move(on_update)),
          d_conditioner(options.sample_rate),
          d_list(options.center_hz),
          d_workers(std::min(options.threads, length(d_plan.lanes)))
    {
        for (const lane_plan& each : d_plan.lanes)
            d_lanes.push_back(
                { tuner({ options.sample_rate, each.searched->rate_hz, each.shift_hz }),
                  pipeline(each.searched->dwells,
                           each.searched->make_stages(each.options)),
                  {} });
    }

    void push(span<const sample> in)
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

    void flush()
    {
        d_conditioner.flush(d_clean);
        take_turn(true);
    }

    std::vector<cell> cells() const { return d_list.cells(); }
    std::vector<std::string> notes() const { return d_plan.notes; }

    std::vector<std::string> diagnosis() const
    {
        lane_miss best;
        for (std::size_t index = 0; index < d_lanes.size(); ++index)
            if (d_lanes[index].stages.best_miss().beats(best.miss))
                best = { d_lanes[index].stages.best_miss(), &d_plan.lanes[index] };
        return diagnose(d_plan, d_sample_rate, d_conditioner.seen(), best);
    }

private:
    bool is_wanted(const cell& record) const
    {
        const auto& ids = d_hints.neighbours;
        return (ids.empty() || std::count(ids.begin(), ids.end(), record.id) > 0) &&
               std::none_of(
                   d_hints.excluded.begin(),
                   d_hints.excluded.end(),
                   [&](const excluded_cell& each) { return each.id == record.id; });
    }

    void take_turn(bool input_ends)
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
            for (const sighting& latest : each.sightings) {
                if (!is_wanted(*latest.found.record))
                    continue;
                const cell update = d_list.add(latest, each.front.settings());
                if (d_on_update)
                    d_on_update(update);
            }
            each.sightings.clear();
        }
    }

    search_plan d_plan;
    double d_sample_rate;
    search_hints d_hints;
    listener d_on_update;
    conditioner d_conditioner;
    buffer<sample> d_clean;
    std::vector<lane> d_lanes;
    cell_list d_list;
    worker_pool d_workers;
};

searcher::searcher(const search_options& options, listener on_update)
    : d_engine(std::make_unique<engine>(options, std::move(on_update)))
{
}

searcher::~searcher() = default;

void searcher::push(const std::complex<float>* samples, std::size_t count)
{
    d_engine->push({ samples, count });
}

void searcher::flush() { d_engine->flush(); }
std::vector<cell> searcher::cells() const { return d_engine->cells(); }
std::vector<std::string> searcher::notes() const { return d_engine->notes(); }
std::vector<std::string> searcher::diagnosis() const { return d_engine->diagnosis(); }

std::vector<cell> search(const std::complex<float>* samples,
                         std::size_t count,
                         const search_options& options)
{
    searcher whole(options);
    whole.push(samples, count);
    whole.flush();
    return whole.cells();
}

} // namespace gr::cellsync
