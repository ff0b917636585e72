// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/midamble/midamble_detector.h"

#include "phy/utra/tilt_meter.h"
#include "support/errors.h"

#include <utility>

namespace gr::cellsync::tdscdma {

namespace {

constexpr std::size_t most_cells = 12;

/// How far the stage before may be off, and how far SYNC-DL's estimate may.
constexpr double sync_range_hz = 10e3;
constexpr double midamble_range_hz = 4e3;

/// Where chance gives 1, the weakest cell that can pass matches its midamble with over 3.
constexpr double least_match = 2;

/// A near miss is tested again along a track fitted to it. Fitting three values gives
/// chance about this many more tries.
constexpr double second_look_score = 0.15;
constexpr double second_look_tries = 100;

constexpr int alias_reach = retiming_reach; // in samples

/// A clock beyond those searched, or lost samples, take more rounds to follow.
constexpr int most_retimings = 8;
constexpr double settled_ppm = 1;

constexpr double least_sync_share = 0.25; // of the midamble's power

/// Cells of one network share a clock, and the search beside a cell is a small one.
constexpr double neighbour_clock_ppm = 10;
constexpr double neighbour_false_alarm_probability = 1e-5;

timed_key key_of(int id, const cell_track& track)
{
    return { { id, 0 }, track.start, track.period() };
}

} // namespace

midamble_detector::midamble_detector(const config& settings)
    : d_threshold(std::log(2 * cells_per_group /
                           require_probability("false_alarm_probability",
                                               settings.false_alarm_probability))),
      d_midamble(midamble_field, alias_reach),
      d_bank(neighbour_clock_ppm, neighbour_false_alarm_probability)
{
}

void midamble_detector::process(const dwell& input,
                                span<const dwpts_peak> in,
                                std::vector<found_cell>& out)
{
    d_queue.clear();
    for (const dwpts_peak& peak : in)
        if (peak.group >= 0 && peak.group < groups)
            d_queue.push_back({ peak });
    d_confirmed.clear();

    residual rest(input);
    while (!d_queue.empty() && d_confirmed.size() < most_cells) {
        const candidate next = std::move(d_queue.front());
        d_queue.pop_front();
        found_cell found{ next.peak };
        cell_track track = track_of(found, input, sync_field.first);
        if (track.subframes == 0 || !identify(rest.samples(), next, track, found) ||
            is_alias(rest.samples(), track, found.id))
            continue;

        refine(rest.samples(), track, found);
        if (is_confirmed(found.id, track) || is_stray_midamble(found.id))
            continue;
        if (d_confirmed.empty())
            plot(rest.samples(), track, found.id);
        d_confirmed.push_back(key_of(found.id, track));
        found.position = input.global(first_frame_start(track.start, track.period()));
        found.record = measure(input, found);
        out.push_back(found);

        d_pilots.sync().subtract(rest.writable());
        d_pilots.midambles().subtract(rest.writable());
        look_beside(input, rest.samples(), track, found);
    }
    std::stable_sort(
        out.begin(), out.end(), [](const found_cell& a, const found_cell& b) {
            return a.record->power_dbfs > b.record->power_dbfs;
        });
}

bool midamble_detector::is_confirmed(int id, const cell_track& track) const
{
    return std::any_of(
        d_confirmed.begin(), d_confirmed.end(), [&](const timed_key& each) {
            return each.matches(key_of(id, track));
        });
}

/// A cell sends its midamble in other slots too, and in other shifts. So one with an id
/// that has been confirmed, whose pilots are in d_pilots, must have its own SYNC-DL.
bool midamble_detector::is_stray_midamble(int id)
{
    return std::any_of(d_confirmed.begin(),
                       d_confirmed.end(),
                       [&](const timed_key& each) { return each.cell.id == id; }) &&
           d_pilots.sync().signal_power() <
               least_sync_share * d_pilots.midambles().signal_power();
}

/// Sets the finding's cell, score and senses, and brings the track near its frequency.
bool midamble_detector::identify(span<const sample> samples,
                                 const candidate& next,
                                 cell_track& track,
                                 found_cell& found)
{
    if (!next.sync_is_gone) {
        d_sync.read(samples, track);
        retune(
            track,
            frequency_error_hz(d_sync, sync_dl(next.peak.group).data(), sync_range_hz));
    }
    d_midamble.read(samples, track);
    const double least_power = least_match * d_midamble.power() / midamble_field.chips;

    // The track makes SYNC-DL turn forward. If the midamble then turns backward, it is
    // SYNC-DL that differs, for the midamble's sense is certain.
    const int first_id = next.peak.group * cells_per_group;
    bool is_prepared = false;
    found.score = 0;
    for (int id = first_id; id < first_id + cells_per_group; ++id)
        for (const rotation sense : { rotation::forward, rotation::backward }) {
            const midamble_chips code = midamble(id, 0, sense);
            if (is_confirmed(id, track) ||
                !(d_midamble.code_power(0, code.data()) > least_power))
                continue;
            if (!std::exchange(is_prepared, true))
                d_test.prepare(d_midamble);
            if (const double score = d_test.evidence(code) / d_threshold;
                score > found.score) {
                found.score = score;
                found.id = id;
                found.sync_rotation = sense;
            }
        }
    found.conjugated = track.conjugated =
        found.conjugated != (found.sync_rotation == rotation::backward);
    if (found.score >= 1 || found.score < second_look_score)
        return found.score >= 1;

    const midamble_chips code = midamble(found.id);
    follow(samples, code, track);
    d_midamble.read(samples, track);
    d_test.prepare(d_midamble);
    const double evidence =
        std::max(d_test.evidence(code), d_test.steady_evidence(d_midamble, code));
    found.score = (evidence - std::log(second_look_tries)) / d_threshold;
    return found.score >= 1;
}

/// Corrects the track's timing, drift and frequency once.
retiming midamble_detector::follow(span<const sample> samples,
                                   const midamble_chips& code,
                                   cell_track& track)
{
    d_midamble.read(samples, track);
    retune(track, frequency_error_hz(d_midamble, code.data(), midamble_range_hz));
    return retime(d_midamble, code, track);
}

/// Swapping I and Q does to the codes what a shift by half the chip rate does. So half of
/// a cell's band, seen from 640 kHz away, matches as well; but the cell is stronger
/// there.
bool midamble_detector::is_alias(span<const sample> samples,
                                 const cell_track& track,
                                 int id)
{
    // A louder carrier next door must not pass for a stronger match.
    constexpr double chance_match = 4.0 / midamble_field.chips;
    const midamble_chips code = midamble(id);
    const auto strength = [&](double shift_hz) {
        cell_track other = track;
        other.offset_hz += shift_hz;
        other.conjugated = track.conjugated == (shift_hz == 0);
        d_midamble.read(samples, other);
        double best = 0;
        for (int lag = -alias_reach; lag <= alias_reach; ++lag)
            best = std::max(best, d_midamble.code_power(lag, code.data()));
        return best - chance_match * d_midamble.power();
    };
    // A true cell gives a quarter there. The edge of the input can cut one so that both
    // match alike, and then the likelier is that I and Q are not swapped.
    return std::max(strength(-chip_rate_hz / 2), strength(chip_rate_hz / 2)) >
           (track.conjugated ? 0.5 : 1) * strength(0);
}

/// Leaves d_pilots fitted along the track.
void midamble_detector::refine(span<const sample> samples,
                               cell_track& track,
                               found_cell& found)
{
    const midamble_chips code = midamble(found.id);
    if (!follow(samples, code, track).part.lasts)
        catch_up(samples, code, track);
    retiming last = follow(samples, code, track);
    const auto is_settled = [&] {
        return std::abs(last.step_ppm) < settled_ppm + last.error_ppm.value_or(0);
    };
    for (int round = 2; round < most_retimings && !is_settled(); ++round)
        last = follow(samples, code, track);
    found.clock_error_ppm.reset();
    if (is_settled())
        found.clock_error_ppm = retime_spread_paths(samples, code, last, track);
    found.timing_jumps = last.part.breaks;
    found.lasts_dwell = last.part.lasts;
    found.tilt_db = last.tilt_db;
    found.tilt_reach_hz = utra::tilt_meter::reach_share * chip_rate_hz;
    // Echoes and other shifts bend that estimate; a fit that holds them does not.
    d_pilots.fit(samples, track, found.id, found.sync_rotation);
    retune(track, d_pilots.midambles().frequency_error_hz());
    d_pilots.fit(samples, track, found.id, found.sync_rotation);

    found.offset_hz = track.offset_hz;
    found.clock_ppm = (track.stretch - 1) * 1e6;
}

cell midamble_detector::measure(const dwell& input, const found_cell& found)
{
    const double signal = d_pilots.midambles().signal_power();
    cell record;
    record.standard = "tdscdma";
    record.id = found.id;
    record.group = found.id / cells_per_group;
    record.status = status_confirmed;
    record.power_dbfs = dsp::to_db(signal * input.input_power);
    record.snr_db =
        dsp::to_db(signal / std::max(d_pilots.midambles().noise_power(), 1e-6 * signal));
    if (found.conjugated)
        record.iq_swapped = true;
    return record;
}

void midamble_detector::plot(span<const sample> samples, const cell_track& track, int id)
{
    chip_window window(midamble_field, echo_reach);
    window.read(samples, track);
    const midamble_chips code = midamble(id);
    d_metric.clear();
    for (int lag = -echo_reach; lag <= echo_reach; ++lag)
        d_metric.push_back(static_cast<float>(window.code_power(lag, code.data())));
    const float peak = d_metric[dsp::index_of_max(d_metric)];
    for (float& value : d_metric)
        value /= peak;
}

/// Queues the cells that the one just subtracted may have hidden, to be tried next.
void midamble_detector::look_beside(const dwell& input,
                                    span<const sample> rest,
                                    const cell_track& track,
                                    const found_cell& known)
{
    // One of the same group has gone with the SYNC-DL, as if it were an echo.
    dwpts_peak twin;
    twin.group = known.id / cells_per_group;
    twin.offset_hz = known.offset_hz;
    twin.clock_ppm = known.clock_ppm;
    twin.conjugated = known.conjugated != (known.sync_rotation == rotation::backward);
    int last_lag = -2 * echo_reach;
    for (const int lag : d_pilots.sync().lags())
        if (lag == 0 || (std::abs(lag) > 1 && lag > last_lag + 1)) {
            twin.position = input.global(track.position(0, sync_field.first) + lag);
            d_queue.push_front({ twin, true });
            last_lag = lag;
        }

    const double centre = (track.position(0, sync_field.first) +
                           track.position(track.subframes - 1, sync_field.first)) /
                          2;
    int subframes = track.subframes;
    while (subframes > sync_bank::most_subframes)
        subframes -= 2;
    d_bank.load(rest, centre, subframes, known.clock_ppm, input.memory);
    const std::vector<dwpts_peak>& hidden = d_bank.scan(known.offset_hz, input.memory);
    for (auto each = hidden.rbegin(); each != hidden.rend(); ++each) {
        d_queue.push_front({ *each });
        d_queue.front().peak.position = input.global(each->position);
    }
}

} // namespace gr::cellsync::tdscdma
