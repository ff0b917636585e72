// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling_code/carrier_tracker.h"

#include <utility>

namespace gr::cellsync::wcdma {

namespace {

// A deep dwell costs in proportion to its cells, so with many it comes less often.
constexpr int shortest_deep_period = 16;
constexpr int deep_period_per_cell = 4;

constexpr int deep_misses_until_forgotten = 2;
constexpr int most_cells = 64;

// Between deep searches, this much of a dwell confirms cells to Ec/Io of -30 dB.
constexpr int glance_samples = 3 * frame_samples;
constexpr int subtractions_per_glance = 2; // and only for a cell that needs them

// Step 1 has the timing at either end of a dwell to about this many samples.
constexpr double first_timing_error = 1;
constexpr double least_clock_error_ppm = 0.02;
constexpr double clock_wander_ppm = 0.05; // of a crystal, from one dwell to the next

// Step 1 may be this far out, in frequency and in the drift over a dwell.
constexpr double same_offset_hz = 6e3;
constexpr double same_drift_samples = 6;

// Paths of a cell this much weaker than all else are too faint to be worth a wide search.
constexpr double least_share_for_echoes = 3e-3;

void note_course(const path_finder::drift& drift, cell_track& cell)
{
    cell.timing_jumps = drift.part.breaks;
    cell.lasts_dwell = drift.part.lasts;
}

} // namespace

carrier_tracker::carrier_tracker(carrier_view& view,
                                 const cell_track& first,
                                 double false_alarm_probability)
    : d_false_alarm_probability(false_alarm_probability),
      d_tuning(view.stream().tuning()),
      d_clock_weight(std::pow(2e6 * first_timing_error / view.stream().samples(), -2)),
      d_members{ { first } }
{
    cell_track& cell = d_members.front().track;
    view.follow_paths(cell);
    cell.tilt_db = view.measure_tilt_db(cell);
    update_clock(view, cell);
}

void carrier_tracker::update_clock(carrier_view& view, cell_track& leader)
{
    const auto drift = view.measure_drift(leader);
    note_course(drift, leader);
    const double error_ppm = std::max(drift.error_ppm, least_clock_error_ppm);
    const double weight = std::pow(error_ppm, -2);
    d_clock_weight += weight;
    const double step_ppm = drift.ppm * weight / d_clock_weight;
    d_tuning.clock_ppm += step_ppm;
    // What the mean has not followed is an error too, as when step 1 was far out.
    d_clock_error_ppm = std::hypot(error_ppm, (drift.ppm - step_ppm) / 2);
    d_clock_weight = 1 / (1 / d_clock_weight + clock_wander_ppm * clock_wander_ppm);
    d_tuning.offset_hz = leader.offset_hz;
}

void carrier_tracker::follow(const dwell& input, carrier_view& view)
{
    d_members.erase(std::remove_if(d_members.begin(),
                                   d_members.end(),
                                   [](const member& each) {
                                       return each.deep_misses >=
                                              deep_misses_until_forgotten;
                                   }),
                    d_members.end());
    std::stable_sort(
        d_members.begin(), d_members.end(), [](const member& a, const member& b) {
            return std::pair(a.seen, a.track.pilot_power()) >
                   std::pair(b.seen, b.track.pilot_power());
        });
    if (++d_dwells_since_deep >=
        std::max(shortest_deep_period, deep_period_per_cell * length(d_members)))
        d_dwells_since_deep = 0;
    look(input, view);
    if (is_lost())
        deepen(input, view);
}

void carrier_tracker::deepen(const dwell& input, carrier_view& view)
{
    if (std::exchange(d_dwells_since_deep, 0) != 0)
        look(input, view);
}

void carrier_tracker::look(const dwell& input, carrier_view& view)
{
    d_has_new_cell = false;
    view.load(is_deep() ? input : middle_of(input, glance_samples),
              d_tuning,
              d_members.front().track.position);

    for (member& each : d_members) {
        each.wanted = each.seen || is_deep();
        each.seen = each.subtracted = false;
    }

    // The first cell seen measures the receiver's oscillator for all.
    std::optional<double> oscillator_step_hz;
    for (member& each : d_members) {
        each.track.offset_hz += oscillator_step_hz.value_or(0);
        if (!each.wanted)
            continue;
        std::optional<cell_track> cell = sight(view, each.track);
        if (!cell && subtract_seen(view, subtractions_per_glance))
            cell = sight(view, each.track);
        each.seen = cell.has_value();
        each.deep_misses = each.seen ? 0 : each.deep_misses + (is_deep() ? 1 : 0);
        if (!cell)
            continue;
        cell->timing_jumps = false;
        if (has_namesake(each))
            note_course(view.measure_drift(*cell), *cell);
        if (!oscillator_step_hz) {
            oscillator_step_hz = cell->offset_hz - each.track.offset_hz;
            update_clock(view, *cell);
        }
        each.track = std::move(*cell);
        if (is_deep())
            subtract_seen(view, most_cells);
    }
}

std::optional<cell_track> carrier_tracker::sight(carrier_view& view,
                                                 cell_track cell) const
{
    if (is_deep() &&
        cell.peak_power > least_share_for_echoes * cell.noise_power * symbol_chips)
        view.find_echoes(cell);
    view.follow_paths(cell);
    if (has_seen(cell.code, 1, cell.position) ||
        !view.confirm(cell, carrier_view::frequency::known, d_false_alarm_probability))
        return std::nullopt;
    return cell;
}

bool carrier_tracker::has_namesake(const member& one) const
{
    return std::any_of(d_members.begin(), d_members.end(), [&](const member& each) {
        return &each != &one && each.track.code == one.track.code;
    });
}

bool carrier_tracker::subtract_seen(carrier_view& view, int strongest)
{
    bool any = false;
    for (member& each :
         span<member>(d_members).first(std::min(strongest, length(d_members))))
        if (each.seen && !std::exchange(each.subtracted, true)) {
            view.subtract(each.track);
            any = true;
        }
    return any;
}

bool carrier_tracker::is_lost() const
{
    return std::none_of(
        d_members.begin(), d_members.end(), [](const member& each) { return each.seen; });
}

bool carrier_tracker::is_tuned_to(const carrier_tuning& other, int dwell_samples) const
{
    return std::abs(other.offset_hz - d_tuning.offset_hz) < same_offset_hz &&
           std::abs(other.stretch() - d_tuning.stretch()) * dwell_samples <
               same_drift_samples;
}

bool carrier_tracker::has_seen(int first_code, int codes, double position) const
{
    return std::any_of(d_members.begin(), d_members.end(), [&](const member& each) {
        const double apart = dsp::wrap_centred(position - each.track.position,
                                               frame_samples * d_tuning.stretch());
        return each.seen && each.track.code >= first_code &&
               each.track.code < first_code + codes && std::abs(apart) <= longest_delay;
    });
}

bool carrier_tracker::adopt(carrier_view& view,
                            cell_track cell,
                            carrier_view::frequency prior,
                            double trials)
{
    if (length(d_members) >= most_cells || has_seen(cell.code, 1, cell.position) ||
        !view.confirm(cell, prior, d_false_alarm_probability / trials))
        return false;

    // A cell that was only missing for a while is no reason for a deep search.
    const auto missing =
        std::find_if(d_members.begin(), d_members.end(), [&](const member& each) {
            return !each.seen && each.track.code == cell.code;
        });
    d_has_new_cell = d_has_new_cell || missing == d_members.end();
    member added{ sight(view, cell).value_or(cell), true };
    note_course(view.measure_drift(added.track), added.track);
    if (missing == d_members.end())
        d_members.push_back(added);
    else
        *missing = added;
    if (is_deep())
        subtract_seen(view, most_cells);
    return true;
}

} // namespace gr::cellsync::wcdma
