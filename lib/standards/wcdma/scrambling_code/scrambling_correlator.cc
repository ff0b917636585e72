// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling_code/scrambling_correlator.h"

#include "phy/utra/tilt_meter.h"
#include "support/errors.h"

#include <utility>

namespace gr::cellsync::wcdma {

namespace {

constexpr int most_carriers = 4;

// A second antenna as strong as the first would have been seen at this score.
constexpr double score_ruling_out_diversity = 1.5;

cell record_of(const cell_track& track, const carrier_view& view, const dwell& input)
{
    cell record;
    record.standard = "wcdma";
    record.id = track.code;
    record.group = track.code / codes_per_group;
    record.status = status_confirmed;
    record.power_dbfs = dsp::to_db(track.pilot_power() / pilot_share * input.input_power);
    record.snr_db = dsp::to_db(track.peak_power / track.noise_power);
    record.ecio_db = dsp::to_db(track.pilot_power() / view.total_power());
    if (view.stream().tuning().conjugated)
        record.iq_swapped = true;
    if (track.diversity || track.score >= score_ruling_out_diversity)
        record.sttd = track.diversity;
    return record;
}

/// Chips repeat their spectrum every chip rate, so the roll-off of a carrier that far
/// away matches its own codes here. The cell is then much stronger there, on either side:
/// the two are one frequency at this rate.
double power_a_chip_rate_away(const dwell& input,
                              carrier_tuning tuning,
                              cell_track cell,
                              double false_alarm_probability)
{
    const double shift_hz =
        std::copysign(chip_rate_hz, -tuning.offset_hz) / tuning.stretch();
    tuning.offset_hz += shift_hz;
    cell.offset_hz += shift_hz;
    auto& view = input.memory.get<carrier_view>();
    view.load(middle_of(input, frame_samples), tuning, cell.position);
    return view.confirm(cell, carrier_view::frequency::unknown, false_alarm_probability)
               ? cell.peak_power
               : 0;
}

} // namespace

scrambling_correlator::scrambling_correlator(const config& settings)
    : d_config(settings),
      d_bank(settings.bank),
      d_neighbours(settings.bank, settings.neighbours)
{
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    for (const int code : settings.rejected)
        require_range("a rejected id", code, 0, primary_codes - 1);
}

void scrambling_correlator::process(const dwell& input,
                                    span<const frame_timing> in,
                                    std::vector<found_cell>& out)
{
    candidate_list waiting;
    for (const frame_timing& candidate : in)
        if (candidate.group >= 0 && candidate.group < code_groups)
            waiting.push_back(&candidate);

    std::vector<carrier_tracker> earlier = std::exchange(d_carriers, {});
    for (carrier_tracker& carrier : earlier)
        search(carrier, input, waiting, out);
    while (!waiting.empty() && length(d_carriers) < most_carriers) {
        const frame_timing& candidate = *waiting.front();
        waiting.erase(waiting.begin());
        if (auto carrier = acquire(input, candidate))
            search(*carrier, input, waiting, out);
    }
}

std::optional<carrier_tracker>
scrambling_correlator::acquire(const dwell& input, const frame_timing& candidate)
{
    if (std::any_of(
            d_carriers.begin(), d_carriers.end(), [&](const carrier_tracker& each) {
                return each.has_seen(candidate.group * codes_per_group,
                                     codes_per_group,
                                     candidate.position);
            }))
        return std::nullopt;
    carrier_tuning tuning{ candidate.offset_hz, candidate.clock_ppm };
    const auto decision = d_bank.decide(
        input.samples, tuning, candidate.group, input.local(candidate.position));
    if (!decision)
        return std::nullopt;

    cell_track cell;
    cell.code = decision->code;
    cell.position = candidate.position;
    cell.offset_hz = candidate.offset_hz;
    tuning.conjugated = decision->conjugated;
    const double power_beside =
        power_a_chip_rate_away(input, tuning, cell, d_config.false_alarm_probability);
    auto& view = input.memory.get<carrier_view>();
    view.load(input, tuning, cell.position);
    if (!view.confirm(cell,
                      carrier_view::frequency::unknown,
                      d_config.false_alarm_probability / (2 * codes_per_group)) ||
        cell.peak_power < power_beside)
        return std::nullopt;
    carrier_tracker carrier(view, cell, d_config.false_alarm_probability);
    if (!carrier.members().front().track.lasts_dwell && view.catch_up(input, cell))
        return carrier_tracker(view, cell, d_config.false_alarm_probability);
    return carrier;
}

void scrambling_correlator::search(carrier_tracker& carrier,
                                   const dwell& input,
                                   candidate_list& waiting,
                                   std::vector<found_cell>& out)
{
    auto& view = input.memory.get<carrier_view>();
    carrier.follow(input, view);
    if (carrier.is_lost())
        return;

    candidate_list of_others;
    for (const frame_timing* candidate : waiting)
        if (!carrier.is_tuned_to(tuning_of(*candidate), length(input.samples)))
            of_others.push_back(candidate);
        else if (!carrier.has_seen(candidate->group * codes_per_group,
                                   codes_per_group,
                                   candidate->position))
            d_neighbours.try_group(carrier, view, candidate->group, candidate->position);
    waiting = of_others;
    if (carrier.has_new_cell())
        carrier.deepen(input, view);
    if (carrier.is_deep() && !carrier.is_lost())
        d_neighbours.search_beneath(carrier, view, input.memory);
    report(carrier, input, out);
    if (!carrier.is_lost())
        d_carriers.push_back(std::move(carrier));
}

void scrambling_correlator::report(const carrier_tracker& carrier,
                                   const dwell& input,
                                   std::vector<found_cell>& out) const
{
    std::vector<const cell_track*> cells;
    for (const carrier_tracker::member& each : carrier.members())
        if (each.seen)
            cells.push_back(&each.track);
    std::stable_sort(
        cells.begin(), cells.end(), [](const cell_track* a, const cell_track* b) {
            return a->pilot_power() > b->pilot_power();
        });

    const auto& view = input.memory.get<carrier_view>();
    const carrier_tuning& tuning = view.stream().tuning();
    for (const cell_track* track : cells) {
        found_cell found;
        found.scrambling_code = track->code;
        found.antennas = track->diversity ? 2 : 1;
        found.position = input.global(first_frame_start(
            input.local(track->position), frame_samples * tuning.stretch()));
        found.offset_hz = track->offset_hz;
        found.clock_ppm = tuning.clock_ppm;
        if (std::isfinite(carrier.clock_error_ppm()))
            found.clock_error_ppm = carrier.clock_error_ppm();
        found.score = track->score;
        found.conjugated = tuning.conjugated;
        found.finger_delays = track->delays;
        found.timing_jumps = track->timing_jumps;
        found.lasts_dwell = track->lasts_dwell;
        found.tilt_db = track->tilt_db;
        found.tilt_reach_hz = utra::tilt_meter::reach_share * chip_rate_hz;

        // One from further off may be another cell, which the list of cells decides.
        const bool is_echo = has_cell(out, found.key());
        if (!is_echo && std::count(d_config.rejected.begin(),
                                   d_config.rejected.end(),
                                   found.scrambling_code) == 0)
            found.record = record_of(*track, view, input);
        out.push_back(std::move(found));
    }
}

} // namespace gr::cellsync::wcdma
