// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/band_search.h"

#include "search/diagnosis.h"
#include "search/lanes/carrier_order.h"

namespace gr::cellsync {

namespace {

constexpr int diagnosed_blocks = 32;

double memory_s(const search_plan& plan)
{
    double longest_s = 0;
    for (const standard_plan& each : plan.standards)
        longest_s = std::max(longest_s, each.mode->dwell_s());
    return longest_s + front_end_lead_s;
}

std::vector<tuning> streams_of(const search_plan& plan, double input_rate_hz)
{
    std::vector<tuning> streams;
    for (const standard_plan& each : plan.standards)
        for (const double shift_hz : each.shifts_hz)
            streams.push_back({ input_rate_hz, each.mode->rate_hz, shift_hz });
    return streams;
}

/// Only the lanes of a narrow search do without.
bool watches_levels(const search_plan& plan)
{
    return !std::all_of(plan.standards.begin(),
                        plan.standards.end(),
                        std::mem_fn(&standard_plan::is_narrow));
}

int useful_threads(const search_plan& plan)
{
    constexpr int most_on_one_lane = 4;
    int lanes = 0;
    for (const standard_plan& each : plan.standards)
        lanes += length(each.shifts_hz);
    return std::max(lanes, most_on_one_lane);
}

} // namespace

band_search::band_search(const search_options& options,
                         const stream_origin& origin,
                         search_host& host)
    : d_plan(plan_search(options, origin)),
      d_sample_rate(options.sample_rate),
      d_center_hz(options.center_hz),
      d_conditioner(options.sample_rate),
      d_context{ host,
                 tuned_input(options.sample_rate,
                             memory_s(d_plan),
                             streams_of(d_plan, options.sample_rate),
                             watches_levels(d_plan)),
                 worker_pool(std::min(options.threads, useful_threads(d_plan)),
                             host.memory),
                 ration(options.revisit_s, host.pace),
                 { crystal_memory(options.center_hz, options.clock_ppm) } }
{
    for (const standard_plan& each : d_plan.standards)
        d_standards.emplace_back(
            each,
            tuning{
                options.sample_rate, each.mode->rate_hz, 0, options.center_hz, origin },
            d_context);
}

void band_search::resume(const band_search& earlier)
{
    const auto has_same_lanes = [](const standard_plan& a, const standard_plan& b) {
        return a.mode == b.mode && a.shifts_hz == b.shifts_hz;
    };
    const std::vector<standard_plan>& before = earlier.d_plan.standards;
    if (earlier.d_sample_rate != d_sample_rate || earlier.d_center_hz != d_center_hz ||
        !std::equal(before.begin(),
                    before.end(),
                    d_plan.standards.begin(),
                    d_plan.standards.end(),
                    has_same_lanes))
        return;
    d_context.learned = earlier.d_context.learned;
    for (std::size_t index = 0; index < d_standards.size(); ++index)
        d_standards[index].resume(earlier.d_standards[index]);
}

double band_search::look_back_s() const
{
    double longest_s = 0;
    for (const standard_plan& each : d_plan.standards)
        longest_s = std::max(longest_s,
                             each.mode->dwell_s() * std::max(1, each.mode->long_dwell));
    return longest_s + front_end_lead_s;
}

void band_search::push(span<const sample> in)
{
    // A block at a time, so that the standards take the same turns however `in` is cut.
    while (!in.empty())
        if (const auto clean =
                d_conditioner.take(in, d_context.input.room(d_conditioner.block_size()));
            !clean.empty())
            advance(clean, false);
}

void band_search::flush() { advance(d_conditioner.take_rest(), true); }

void band_search::advance(span<const sample> clean, bool input_ends)
{
    d_context.input.push(clean);
    if (input_ends)
        d_context.input.flush();
    measure_levels();

    // The standards share their waves, so that few lanes still keep the threads busy.
    for (std::vector<standard_search::job> wave;; wave.clear()) {
        for (standard_search& each : d_standards)
            each.plan_wave(input_ends, wave);
        if (wave.empty())
            return;
        d_context.workers.run(length(wave),
                              [&](int job, scratch& memory) { wave[job](memory); });
        for (standard_search& each : d_standards)
            each.learn();
    }
}

void band_search::measure_levels()
{
    const band_memory* band = d_context.input.band();
    if (band == nullptr || !watches_levels(d_plan))
        return;
    const band_levels latest = band_levels::of(
        *band, std::exchange(d_measured_blocks, band->blocks()), d_context.host.memory);
    for (standard_search& each : d_standards)
        each.note(latest);
}

std::vector<std::string> band_search::diagnosis() const
{
    search_evidence seen;
    seen.sample_rate = d_sample_rate;
    seen.input = d_conditioner.seen();
    seen.found_cells = d_context.learned.seen_plain || d_context.learned.seen_swapped;
    scratch memory;
    if (const band_memory* band = d_context.input.band())
        seen.signals_hz = likely_carriers_hz(
            band_levels::of(*band, band->blocks() - diagnosed_blocks, memory),
            d_sample_rate);
    for (const standard_search& each : d_standards)
        if (each.best_miss().beats(seen.miss)) {
            seen.miss = each.best_miss();
            seen.missed = &each.searched();
        }
    return diagnose(d_plan, seen);
}

} // namespace gr::cellsync
