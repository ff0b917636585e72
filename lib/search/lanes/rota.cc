// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/rota.h"

namespace gr::cellsync {

namespace {

constexpr double likely_weight = 4;
constexpr double out_of_band_weight = 0.5;
constexpr double head_start_s = 1; // of a lane that has never been searched

// Extra work on an input that shows nothing, and so rare.
constexpr int dwells_per_swapped_try = 32;
constexpr int looks_per_swapped_try = 4;

// A weak carrier off the raster shows only then.
constexpr int looks_per_thorough_one = 32;
constexpr int looks_per_thorough_one_in_doubt = 8;

bool has_channel_near(const standard& kind, double frequency_hz, double reach_hz)
{
    return std::any_of(
        kind.channels.begin(), kind.channels.end(), [&](const channel_run& run) {
            return frequency_hz + reach_hz >= run.first_hz &&
                   frequency_hz - reach_hz <= run.first_hz + run.count * run.spacing_hz;
        });
}

} // namespace

rota::rota(const standard_plan& plan, std::optional<double> center_hz, double start_s)
    : d_plan(&plan), d_turns(plan.shifts_hz.size(), turn{ start_s })
{
    if (!center_hz || plan.searched->channels.empty())
        return;
    const double reach_hz =
        plan.options.max_offset_hz + *center_hz * plan.options.max_clock_ppm * 1e-6;
    for (int lane = 0; lane < length(d_turns); ++lane)
        d_turns[lane].is_in_band =
            has_channel_near(*plan.searched, *center_hz + plan.shifts_hz[lane], reach_hz);
}

int rota::dwells_since(double then_s) const
{
    return dsp::round_to_int(std::min((d_now_s - then_s) / d_plan->step_s(), 1e9));
}

double rota::urgency_s(const turn& each) const
{
    return each.weight *
           (d_now_s - each.searched_s + (each.looks == 0 ? head_start_s : 0));
}

span<const int>
rota::open(double now_s, const std::vector<double>& likely_hz, const ration& allowed)
{
    d_now_s = now_s;
    d_due.clear();
    const int stride = allowed.stride(d_plan->step_s());
    for (int lane = 0; lane < length(d_turns); ++lane) {
        turn& each = d_turns[lane];
        const auto held =
            std::find_if(likely_hz.begin(), likely_hz.end(), [&](double hz) {
                return std::abs(hz - d_plan->shifts_hz[lane]) <=
                       d_plan->options.max_offset_hz;
            });
        each.rank = static_cast<int>(held - likely_hz.begin());
        each.weight = !each.is_in_band          ? out_of_band_weight
                      : held != likely_hz.end() ? likely_weight
                                                : 1;
        if (stride == 1 || each.looks == 0 || dwells_since(each.searched_s) >= stride)
            d_due.push_back(lane);
    }

    const bool is_paced = allowed.paced_wait_s() > 0;
    const auto place = [&](int lane) {
        return std::tuple(is_paced ? -urgency_s(d_turns[lane]) : 0,
                          d_turns[lane].rank,
                          std::abs(d_plan->shifts_hz[lane]));
    };
    std::stable_sort(
        d_due.begin(), d_due.end(), [&](int a, int b) { return place(a) < place(b); });
    return d_due;
}

bool rota::admits(int lane, const ration& allowed) const
{
    return urgency_s(d_turns[lane]) >= allowed.paced_wait_s();
}

void rota::mark_swapped(int lane)
{
    d_turns[lane].swapped_s = d_now_s;
    d_turns[lane].swapped_look = d_turns[lane].looks;
}

void rota::close(coverage& covered)
{
    ++d_dwells;
    const double step_s = d_plan->step_s();
    covered.offered_s += step_s;
    for (turn& each : d_turns)
        if (std::exchange(each.is_searched, false)) {
            each.searched_s = d_now_s;
            ++each.looks;
            ++each.looks_in_a_row;
        } else {
            each.looks_in_a_row = 0;
            covered.left_out_s += step_s / length(d_turns);
            covered.longest_wait_s =
                std::max(covered.longest_wait_s, d_now_s - each.searched_s);
        }
}

bool rota::may_swap(int lane) const
{
    const turn& each = d_turns[lane];
    return each.is_searched &&
           (!each.swapped_s || (dwells_since(*each.swapped_s) >= dwells_per_swapped_try &&
                                each.looks - each.swapped_look >= looks_per_swapped_try));
}

bool rota::is_thorough(int lane, bool raster_is_sure) const
{
    const std::int64_t looks = d_turns[lane].looks;
    return raster_is_sure ? (looks + 1) % looks_per_thorough_one == 0
                          : looks % looks_per_thorough_one_in_doubt == 0;
}

bool rota::is_watching(double offset_hz) const
{
    const double width_hz = std::max(1.0, 2 * d_plan->options.max_offset_hz);
    const int lane =
        std::clamp(dsp::round_to_int((offset_hz - d_plan->shifts_hz.front()) / width_hz),
                   0,
                   length(d_turns) - 1);
    return d_turns[lane].looks_in_a_row >= std::min<std::int64_t>(2, d_dwells);
}

} // namespace gr::cellsync
