// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/carrier_view.h"

#include "standards/wcdma/receiver/canceller.h"

namespace gr::cellsync::wcdma {

namespace {

// What the frequency estimates amount to, as separate trials.
constexpr double frequencies_refined = 4;
constexpr double frequencies_searched = 64;

constexpr double false_diversity_probability = 1e-6;

// How far from the present fingers a routine look reaches, in samples.
constexpr int strongest_reach = 9;
constexpr int finger_reach = 1;

constexpr int fewest_runs = 4;

} // namespace

cell_track track_of(const found_cell& found)
{
    cell_track track;
    track.code = dsp::wrap(found.scrambling_code, primary_codes);
    track.position = found.position;
    track.offset_hz = found.offset_hz;
    track.diversity = found.antennas == 2;
    if (!found.finger_delays.empty())
        track.delays.clear();
    for (const int delay : found.finger_delays)
        track.delays.push_back(std::clamp(delay, -longest_delay, longest_delay));
    return track;
}

void carrier_view::load(const dwell& input, const carrier_tuning& tuning, double position)
{
    const double origin = dsp::wrap_centred(input.local(position), tuning.stretch());
    d_origin = input.global(origin);
    d_stream.tune(tuning);
    d_stream.load(
        input.samples,
        origin,
        dsp::round_to_int(length(input.samples) / (tuning.stretch() * symbol_samples)));
    d_total_power = d_stream.mean_power();
}

double carrier_view::index_near_middle(const cell_track& cell) const
{
    const double middle = d_stream.samples() / 2.0;
    return middle + dsp::wrap_centred(index_of(cell.position) - middle, frame_samples);
}

placed_cell carrier_view::place(const cell_track& cell) const
{
    return { cell.code,
             dsp::round_to_int(index_near_middle(cell)),
             sense() * (cell.offset_hz - d_stream.tuning().offset_hz) / symbol_rate_hz,
             cell.diversity };
}

bool carrier_view::confirm(cell_track& cell,
                           frequency prior,
                           double false_alarm_probability)
{
    placed_cell placed = place(cell);
    const symbol_run symbols = whole_symbols(d_stream.samples(), placed.frame_start);
    if (symbols.count < slot_symbols)
        return false;
    d_pilots.assign(d_despreader.pilots_of(d_stream, placed, symbols), symbols.first);
    const bool known = prior == frequency::known;
    const double turns = known ? d_pilots.refine_frequency() : d_pilots.find_frequency();
    placed.turns_per_symbol += turns;

    const auto first = d_pilots.test(0);
    const auto second = d_pilots.test(1);
    const double score = std::max(first.score, second.score) /
                         std::log((known ? frequencies_refined : frequencies_searched) /
                                  false_alarm_probability);
    if (score < 1 || (!known && d_paths.is_alias(d_stream, placed)))
        return false;

    cell.score = score;
    cell.offset_hz += sense() * turns * symbol_rate_hz;
    cell.diversity =
        cell.diversity || second.score > -std::log(false_diversity_probability);
    cell.peak_power = first.power + (cell.diversity ? second.power : 0);
    cell.noise_power = d_pilots.noise_power();
    return true;
}

void carrier_view::find_echoes(cell_track& cell)
{
    look_for_paths(cell, longest_delay, fewest_runs);
}

void carrier_view::follow_paths(cell_track& cell)
{
    look_for_paths(cell,
                   strongest_reach,
                   std::max(fewest_runs,
                            dsp::round_to_int(1.0 * d_stream.samples() / frame_samples)));
}

void carrier_view::look_for_paths(cell_track& cell, int reach, int runs)
{
    std::vector<int> delays;
    for (int delay = -longest_delay; delay <= longest_delay; ++delay)
        if (std::abs(delay) <= reach ||
            std::any_of(cell.delays.begin(), cell.delays.end(), [&](int each) {
                return std::abs(each - delay) <= finger_reach;
            }))
            delays.push_back(delay);

    const placed_cell placed = place(cell);
    auto found = d_paths.find(d_stream, placed, delays, runs);
    cell.position =
        position_of(found ? placed.frame_start + found->timing : index_near_middle(cell));
    cell.power_over_peak = found ? found->power_over_peak : 1;
    if (found)
        cell.delays = std::move(found->delays);
}

bool carrier_view::catch_up(const dwell& input, cell_track& cell)
{
    const placed_cell placed = place(cell);
    const auto course = d_paths.find_course(d_stream, placed);
    if (!course)
        return false;
    cell.position = position_of(placed.frame_start + course->delay);
    carrier_tuning tuning = d_stream.tuning();
    tuning.clock_ppm += course->ppm;
    load(input, tuning, cell.position);
    return true;
}

const rake& carrier_view::receive(const cell_track& cell, int most_fingers)
{
    d_rake.receive(
        d_stream,
        place(cell),
        span<const int>(cell.delays).first(std::min(most_fingers, length(cell.delays))));
    return d_rake;
}

void carrier_view::subtract(const cell_track& cell)
{
    subtract_cell(receive(cell, length(cell.delays)), d_stream);
}

} // namespace gr::cellsync::wcdma
