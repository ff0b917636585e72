// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/timing_history.h"

#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double paths_s = 25e-6; // TS 25.101 B.2.2 spreads them over 20 us
// Of a frame: 1 ms of 10 is a repeater behind 200 km of fibre.
constexpr double echo_share = 0.1;
constexpr double steady_db = 0.3;

/// How much later than `from` makes due the frames of `to` are, and how unsure that is.
struct delay {
    delay(const frame_mark& from, const frame_mark& to, const timing_scale& scale)
    {
        // Until a cell is decoded, it may be open which half of its frame is the first.
        const double period_s =
            scale.frame_s / 2 * (1 + (scale.clock ? 1e-6 * scale.clock->ppm : 0));
        const double apart_s = to.frame_start_s - from.frame_start_s;
        late_s = std::remainder(apart_s, period_s);
        error_s = std::abs(apart_s) * 1e-6 *
                  (scale.clock ? scale.clock->margin_ppm() : 2 * default_max_clock_ppm);
    }

    bool is_within(double reach_s) const { return std::abs(late_s) <= reach_s + error_s; }

    double late_s;
    double error_s;
};

/// Whether both have numbered their frames, and count them further apart than an echo can
/// lie.
bool count_differently(const frame_mark& a,
                       const frame_mark& b,
                       const timing_scale& scale)
{
    constexpr double shortest_cycle = 1024; // which divides every standard's
    if (!a.frame_number || !b.frame_number)
        return false;
    const double frames = (b.frame_start_s - a.frame_start_s) / scale.frame_s;
    return std::abs(std::remainder(frames - (*b.frame_number - *a.frame_number),
                                   shortest_cycle)) >
           echo_share + 2e-6 * default_max_clock_ppm * std::abs(frames);
}

} // namespace

bool frame_mark::shares_dwell_with(const frame_mark& other) const
{
    return stretch_of_input == other.stretch_of_input && dwell_end_s == other.dwell_end_s;
}

std::optional<double> timing_history::distance_s(const frame_mark& mark,
                                                 const timing_scale& scale) const
{
    std::optional<double> least_s;
    for (const frame_mark& known : { d_latest, d_spare.value_or(d_latest) })
        if (const delay step(known, mark, scale);
            step.is_within(echo_share * scale.frame_s) &&
            !count_differently(known, mark, scale))
            least_s = std::min(least_s.value_or(scale.frame_s), std::abs(step.late_s));
    return least_s;
}

timing_history::verdict timing_history::add(const frame_mark& mark,
                                            const timing_scale& scale)
{
    return mark.shares_dwell_with(d_latest) ? add_beside(mark, scale)
                                            : add_next(mark, scale);
}

timing_history::verdict timing_history::add_beside(const frame_mark& mark,
                                                   const timing_scale& scale)
{
    const delay step(d_latest, mark, scale);
    const bool numbers_differ = count_differently(d_latest, mark, scale);
    if (step.is_within(paths_s) && !numbers_differ)
        return verdict::same;

    const bool has_stayed =
        d_spare && d_both_until_s && delay(*d_spare, mark, scale).is_within(paths_s);
    // Lost samples put two timings into one dwell too, but one after the other.
    const bool are_simultaneous = (mark.lasts_dwell && d_latest.lasts_dwell) ||
                                  (has_stayed && *d_both_until_s <= mark.dwell_begin_s);
    const bool may_be_echo =
        step.is_within(echo_share * scale.frame_s) && !numbers_differ;
    if (are_simultaneous && !may_be_echo) {
        d_spare.reset();
        return verdict::other;
    }
    d_spare = mark;
    if (!has_stayed)
        d_both_until_s = mark.dwell_end_s;
    const bool is_whole = !mark.is_cut_off && !d_latest.is_cut_off;
    return (may_be_echo && is_whole) || has_stayed ? verdict::echo : verdict::unsure;
}

timing_history::verdict timing_history::add_next(const frame_mark& mark,
                                                 const timing_scale& scale)
{
    const frame_mark before = std::exchange(d_latest, mark);
    const delay step(before, mark, scale);
    d_dwells_held =
        step.is_within(scale.resolution_s) ? std::min(d_dwells_held + 1, 3) : 1;
    const bool was_switched_off =
        before.is_cut_off && mark.dwell_begin_s > before.dwell_end_s + scale.frame_s;
    if (before.stretch_of_input != mark.stretch_of_input || was_switched_off) {
        d_spare.reset();
        return verdict::same;
    }
    if (step.is_within(scale.resolution_s))
        return verdict::same;
    if (step.is_within(paths_s)) {
        // Another path may have become the strongest. Lost samples only ever make frames
        // come early, and change no level but that of the dwell that they cut.
        d_wavers = d_wavers || step.late_s > 0;
        return step.late_s < 0 &&
                       (before.is_cut_off || mark.is_cut_off ||
                        std::abs(mark.power_dbfs - before.power_dbfs) < steady_db)
                   ? verdict::jumped
                   : verdict::same;
    }
    const bool is_known = d_spare && delay(*d_spare, mark, scale).is_within(paths_s);
    d_wavers = d_wavers || (is_known && d_spare->dwell_end_s < before.dwell_end_s);
    d_spare = before;
    if (!is_known)
        d_both_until_s.reset();
    const bool is_own_echo = step.late_s > 0 &&
                             step.is_within(echo_share * scale.frame_s) &&
                             before.frame_number && mark.frame_number &&
                             !count_differently(before, mark, scale);
    return is_known || is_own_echo ? verdict::same : verdict::jumped;
}

} // namespace gr::cellsync
