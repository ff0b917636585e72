// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/rota.h"

namespace gr::cellsync {

namespace {

constexpr double likely_weight = 4;
constexpr double out_of_band_weight = 0.5;
constexpr double head_start_s = 1; // of a lane that has never been searched

/// How a lane is searched while nothing changes in it.
struct habit {
    double eager_s; ///< every dwell, for this long
    int stride;     ///< and then one in so many
};
constexpr habit while_nothing_is_found{ 1, 5 };
constexpr habit beside_known_cells{ 0.24, 7 };
constexpr habit out_of_band{ 0.16, 15 }; // some cells send only that often

// Under a revisit time. A signal that comes late in one dwell is whole in the next.
constexpr int looks_per_unrest = 2;

// Extra work on an input that shows nothing, and so rare.
constexpr int dwells_per_swapped_try = 32;
constexpr int looks_per_swapped_try = 16;
constexpr int looks_per_swapped_try_on_change = 4;

// A weak carrier off the raster shows only then.
constexpr int looks_per_thorough_one = 32;
constexpr int looks_per_thorough_one_in_doubt = 8;
constexpr int looks_per_one_off_the_raster = 8;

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

int rota::lane_at(double offset_hz) const
{
    const double width_hz = std::max(1.0, 2 * d_plan->options.max_offset_hz);
    return std::clamp(
        dsp::round_to_int((offset_hz - d_plan->shifts_hz.front()) / width_hz),
        0,
        length(d_turns) - 1);
}

bool rota::is_due(const turn& each, int stride) const
{
    // With even strides alone, a signal sent in every second dwell might never be met.
    const int early = stride % 2 == 0 && each.looks % 2 == 0 ? 1 : 0;
    return stride == 1 || each.looks == 0 ||
           dwells_since(each.searched_s) >= stride - early;
}

bool rota::may_rest(const turn& each, bool has_cells) const
{
    const habit usual = !each.is_in_band ? out_of_band
                        : has_cells      ? beside_known_cells
                                         : while_nothing_is_found;
    return each.changed == change::none &&
           static_cast<double>(each.looks) * d_plan->step_s() >
               std::max(usual.eager_s, d_plan->searched->least_listen_s) - 1e-6 &&
           !is_due(each, usual.stride);
}

/// A place that keeps changing gets no more extra looks until it has been calm for a
/// revisit time.
bool rota::note_unrest(turn& each, int stride) const
{
    if (dwells_since(each.stirred_s) > stride)
        each.stirred_dwells = 0;
    each.stirred_s = d_now_s;
    return ++each.stirred_dwells <= looks_per_unrest;
}

std::vector<int> rota::open(double now_s, const prospects& seen, const ration& allowed)
{
    d_now_s = now_s;
    std::vector<int> due;
    const double reach_hz = d_plan->options.max_offset_hz;
    const int stride = allowed.stride(d_plan->step_s());
    for (int lane = 0; lane < length(d_turns); ++lane) {
        turn& each = d_turns[lane];
        const double shift_hz = d_plan->shifts_hz[lane];
        const auto is_here = [&](double hz) { return lane_at(hz) == lane; };
        each.rank = static_cast<int>(
            std::find_if(seen.likely_hz.begin(), seen.likely_hz.end(), is_here) -
            seen.likely_hz.begin());
        each.weight = !each.is_in_band                     ? out_of_band_weight
                      : each.rank < length(seen.likely_hz) ? likely_weight
                                                           : 1;
        const change latest =
            seen.changes == nullptr
                ? change::great
                : seen.changes->between(shift_hz - reach_hz, shift_hz + reach_hz);
        each.changed = std::max(each.changed, latest);
        const bool is_stirred = latest == change::great && seen.changes != nullptr &&
                                seen.changes->knows_the_spread() &&
                                note_unrest(each, stride);
        each.is_resting =
            !allowed.is_set() && may_rest(each, seen.has_cells) &&
            std::none_of(seen.reading_hz.begin(), seen.reading_hz.end(), is_here);
        if (!each.is_resting && (is_stirred || is_due(each, stride)))
            due.push_back(lane);
    }

    const bool is_paced = allowed.paced_wait_s() > 0;
    const auto place = [&](int lane) {
        return std::tuple(is_paced ? -urgency_s(d_turns[lane]) : 0,
                          d_turns[lane].rank,
                          std::abs(d_plan->shifts_hz[lane]));
    };
    std::stable_sort(
        due.begin(), due.end(), [&](int a, int b) { return place(a) < place(b); });
    return due;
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
            each.changed = change::none;
            ++each.looks;
            ++each.looks_in_a_row;
        } else {
            each.looks_in_a_row = 0;
            covered.left_out_s += each.is_resting ? 0 : step_s / length(d_turns);
            covered.longest_wait_s =
                std::max(covered.longest_wait_s, d_now_s - each.searched_s);
        }
}

bool rota::may_swap(int lane) const
{
    const turn& each = d_turns[lane];
    const int looks = each.changed == change::great ? looks_per_swapped_try_on_change
                                                    : looks_per_swapped_try;
    return each.is_searched &&
           (!each.swapped_s || (dwells_since(*each.swapped_s) >= dwells_per_swapped_try &&
                                each.looks - each.swapped_look >= looks));
}

bool rota::is_thorough(int lane, bool raster_is_sure) const
{
    const std::int64_t looks = d_turns[lane].looks;
    return raster_is_sure ? (looks + 1) % looks_per_thorough_one == 0
                          : looks % looks_per_thorough_one_in_doubt == 0;
}

bool rota::is_settled(int lane) const
{
    const turn& each = d_turns[lane];
    return each.changed != change::great &&
           each.looks % looks_per_one_off_the_raster != 0;
}

bool rota::is_between_turns(int lane) const
{
    return d_turns[lane].looks_in_a_row % beside_known_cells.stride != 0;
}

bool rota::is_watching(double offset_hz) const
{
    return d_turns[lane_at(offset_hz)].looks_in_a_row >=
           std::min<std::int64_t>(2, d_dwells);
}

} // namespace gr::cellsync
