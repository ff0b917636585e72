// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/band_search.h"

#include "search/diagnosis.h"

namespace gr::cellsync {

namespace {

double memory_s(const search_plan& plan)
{
    double longest_s = 0;
    for (const standard_plan& each : plan.standards)
        longest_s = std::max(longest_s, each.searched->dwell_s());
    return longest_s + front_end_lead_s;
}

int most_lanes(const search_plan& plan)
{
    int most = 1;
    for (const standard_plan& each : plan.standards)
        most = std::max(most, length(each.shifts_hz));
    return most;
}

} // namespace

band_search::band_search(const search_options& options,
                         const stream_origin& origin,
                         sighting_listener on_sighting)
    : d_plan(plan_search(options, origin)),
      d_sample_rate(options.sample_rate),
      d_on_sighting(std::move(on_sighting)),
      d_conditioner(options.sample_rate),
      d_input(options.sample_rate, memory_s(d_plan)),
      d_workers(std::min(options.threads, most_lanes(d_plan)))
{
    for (const standard_plan& each : d_plan.standards)
        d_standards.emplace_back(each,
                                 tuning{ options.sample_rate,
                                         each.searched->rate_hz,
                                         0,
                                         options.center_hz,
                                         origin },
                                 d_input);
}

void band_search::push(span<const sample> in)
{
    // A block at a time, so that the standards take the same turns however `in` is cut.
    while (!in.empty()) {
        const auto piece = in.first(std::min(in.size(), d_conditioner.block_size()));
        in = in.from(piece.size());
        d_conditioner.push(piece, d_clean);
        if (!d_clean.empty())
            advance(false);
    }
}

void band_search::flush()
{
    d_conditioner.flush(d_clean);
    advance(true);
}

void band_search::advance(bool input_ends)
{
    d_input.push(d_clean);
    d_clean.clear();
    if (input_ends)
        d_input.flush();
    for (standard_search& each : d_standards)
        each.catch_up(input_ends, d_known, d_workers, d_on_sighting);
}

std::vector<std::string> band_search::diagnosis() const
{
    standard_miss best;
    for (const standard_search& each : d_standards)
        if (each.best_miss().beats(best.miss))
            best = { each.best_miss(), &each.searched() };
    return diagnose(d_plan, d_sample_rate, d_conditioner.seen(), best);
}

} // namespace gr::cellsync
