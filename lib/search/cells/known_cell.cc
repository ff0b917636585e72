// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/known_cell.h"

#include "core/iq_swap.h"
#include "dsp/maths.h"
#include "search/cells/latest_cells.h"
#include "standards/list.h"

#include <gr_cellsync/standards.h>

namespace gr::cellsync {

namespace {

// Under it, noise moves a cell's timing by more than a few lost samples do.
constexpr double clear_snr_db = 5;

cell in_input_terms(const sighting& latest, const tuning& stream)
{
    cell record = *latest.found.record;
    record.offset_hz = latest.found.offset_hz + stream.shift_hz;
    record.frame_start = stream.input_position(latest.found.position);
    record.first_seen_s = stream.input_time_s(latest.seen.begin);
    record.last_seen_s = stream.input_time_s(latest.seen.end);
    return record;
}

frame_mark mark_of(const sighting& latest, const tuning& stream)
{
    const auto time_s = [&](auto position) {
        return stream.input_position(static_cast<double>(position)) /
               stream.input_rate_hz;
    };
    const finding& found = latest.found;
    return { time_s(found.position),
             found.record->sfn ? found.record->sfn : found.record->frame_number,
             time_s(latest.seen.begin),
             time_s(latest.seen.end),
             stream.origin.first_sample,
             found.lasts_dwell,
             found.record->power_dbfs,
             found.timing_jumps && !found.lasts_dwell };
}

/// `share` is the weight of the latest in the means.
cell merged(const cell& before, const cell& latest, double share)
{
    cell record = before;
    for_each_cell_field([&](const char* /*name*/, auto member) {
        if (known_value(latest.*member) != nullptr)
            record.*member = latest.*member;
    });

    // The frame and its numbers belong together: keep the first that has the most. In a
    // conflict, the frame is what tells the records apart, and so it stays.
    const std::vector<field_rule> fields = fields_of(record);
    const auto numbers = [&](const cell& each) {
        return std::count_if(fields.begin(), fields.end(), [&](const field_rule& field) {
            return field.merge == field_rule::of_frame && field.is_known(each);
        });
    };
    const cell& timing =
        numbers(latest) > numbers(before) && !before.id_conflict ? latest : before;
    record.frame_start = timing.frame_start;
    for (const field_rule& field : fields)
        if (field.merge == field_rule::of_frame)
            field.copy(timing, record);

    if (before.status == status_decoded)
        record.status = status_decoded;
    record.first_seen_s = std::min(before.first_seen_s, latest.first_seen_s);
    record.last_seen_s = std::max(before.last_seen_s, latest.last_seen_s);
    record.offset_hz = before.offset_hz + share * (latest.offset_hz - before.offset_hz);

    const auto mean_db = [&](double old_db, double new_db) {
        return dsp::to_db((1 - share) * dsp::from_db(old_db) +
                          share * dsp::from_db(new_db));
    };
    record.power_dbfs = mean_db(before.power_dbfs, latest.power_dbfs);
    for (const field_rule& field : fields)
        if (field.merge == field_rule::level && field.is_known(before) &&
            field.is_known(latest)) {
            const auto level = std::get<field_rule::member_of<double>>(field.member);
            record.*level = mean_db(*(before.*level), *(latest.*level));
        }
    return record;
}

} // namespace

known_cell::known_cell(const sighting& first, const tuning& stream)
    : kind(&find_standard(first.found.record->standard)),
      record(in_input_terms(first, stream)),
      center_hz(stream.center_hz),
      input_rate_hz(stream.input_rate_hz),
      searched_clock_ppm(first.found.clock_ppm),
      remark(first.found.remark),
      d_timing(mark_of(first, stream))
{
    const finding& found = first.found;
    if (found.clock_error_ppm) {
        drift.add({ found.clock_ppm, *found.clock_error_ppm });
        d_drift_until_s = record.last_seen_s;
    }
    if (found.tilt_db)
        tilt = { *found.tilt_db, found.tilt_reach_hz };
    d_was_cut_off = d_timing.latest().is_cut_off;
    // A cell that is switched on or off is cut off too, but seldom just as the input
    // begins. Later, a gap shows in the timing of the dwells before and after it.
    if (found.timing_jumps && (!d_was_cut_off || first.seen.begin == 0))
        d_break_in_dwell = { record.first_seen_s, record.last_seen_s };
}

cell known_cell::at_own_centre(const known_cell& other) const
{
    cell moved = other.record;
    moved.offset_hz +=
        spectrum_sense(moved) * (other.center_hz.value_or(0) - center_hz.value_or(0));
    return moved;
}

bool known_cell::is_namesake_of(const known_cell& other) const
{
    return same_identity(record, other.record) &&
           same_carrier(record.offset_hz, at_own_centre(other).offset_hz);
}

bool known_cell::shares_tuning_with(const known_cell& other) const
{
    return center_hz == other.center_hz && input_rate_hz == other.input_rate_hz;
}

bool known_cell::is_roll_off_of(const known_cell& other) const
{
    const double least_under_db = record.status == status_decoded ? 10 : 0;
    constexpr double tolerance_hz = 2e3; // the worst crystal stretches the chip rate less
    const auto lies_away = [&](double hz) {
        return std::abs(std::remainder(record.offset_hz - other.record.offset_hz - hz,
                                       input_rate_hz)) < tolerance_hz;
    };
    return kind->echo_reach_hz > 0 && shares_tuning_with(other) &&
           other.record.power_dbfs - record.power_dbfs > least_under_db &&
           same_identity(record, other.record) && !is_namesake_of(other) &&
           (lies_away(kind->echo_reach_hz) || lies_away(-kind->echo_reach_hz));
}

timing_scale known_cell::scale() const
{
    const bool is_clear = record.snr_db.value_or(0) > clear_snr_db;
    return { kind->frame_s,
             (is_clear ? 1.5 : 30) / kind->search_width_hz(),
             drift.result() };
}

std::optional<known_cell::misfit> known_cell::misfit_of(const known_cell& latest) const
{
    if (!is_namesake_of(latest) || have_other_names(record, latest.record))
        return std::nullopt;
    const frame_mark& mark = latest.d_timing.latest();
    if (const auto distance_s = d_timing.distance_s(mark, scale()))
        return { { 0, *distance_s } };
    return { { mark.shares_dwell_with(d_timing.latest()) ? 2 : 1,
               std::abs(record.power_dbfs - latest.record.power_dbfs) } };
}

timing_history::verdict known_cell::add(const known_cell& latest)
{
    using verdict = timing_history::verdict;
    verdict found = d_timing.add(latest.d_timing.latest(), scale());
    // The frame of a scheme is not known here, so only the dwell can be judged.
    if (kind->with_scheme != nullptr)
        found = found == verdict::same || found == verdict::jumped ? verdict::same
                                                                   : verdict::echo;

    note_break(found, latest);
    if (found == verdict::unsure || found == verdict::echo)
        learn_carrier_from(latest);
    if (found != verdict::same && found != verdict::jumped)
        return found;

    record = merged(record, at_own_centre(latest), 1.0 / ++sightings);
    if (const auto measured = latest.drift.result()) {
        constexpr double least_fresh_share = 0.1;
        const cell& dwell = latest.record;
        drift.add(*measured,
                  std::clamp(std::abs(dwell.last_seen_s - d_drift_until_s) /
                                 (dwell.last_seen_s - dwell.first_seen_s),
                             least_fresh_share,
                             1.0));
        d_drift_until_s = dwell.last_seen_s;
    }
    if (latest.tilt && shares_tuning_with(latest)) {
        if (!tilt || latest.tilt->reach_hz > tilt->reach_hz)
            tilt = latest.tilt;
        else if (latest.tilt->reach_hz == tilt->reach_hz) // fading averages out
            tilt->db += (latest.tilt->db - tilt->db) / sightings;
    }
    remark = latest.remark;
    d_was_cut_off = d_was_cut_off || latest.d_was_cut_off;
    if (!d_break_in_dwell)
        d_break_in_dwell = latest.d_break_in_dwell;
    return found;
}

void known_cell::note_break(timing_history::verdict found, const known_cell& latest)
{
    using verdict = timing_history::verdict;
    if (d_break_awaits_next_dwell && d_break_between_dwells &&
        latest.record.first_seen_s + kind->frame_s > d_break_between_dwells->to_s) {
        d_break_awaits_next_dwell = false;
        if (d_timing.has_held())
            d_break_between_dwells.reset();
    }
    if (found == verdict::other) {
        d_break_between_dwells.reset(); // it was the other one
    } else if (!d_break_between_dwells &&
               (found == verdict::jumped || found == verdict::unsure)) {
        d_break_between_dwells = { std::min(record.last_seen_s,
                                            latest.record.first_seen_s),
                                   latest.record.last_seen_s };
        d_break_awaits_next_dwell = found == verdict::unsure && sightings > 1;
    }
}

/// Where a gap splits a dwell, the weaker part may be the one that shows the clock.
void known_cell::learn_carrier_from(const known_cell& latest)
{
    const auto own = drift.result();
    if (const auto measured = latest.drift.result();
        measured && (!own || measured->error_ppm < own->error_ppm / 2))
        drift.add(*measured);
    if (!record.frequency_hz) {
        record.frequency_hz = latest.record.frequency_hz;
        record.gscn = latest.record.gscn;
    }
}

std::optional<known_cell::timing_break> known_cell::lost_samples() const
{
    if (d_break_in_dwell || d_timing.wavers())
        return d_break_in_dwell;
    return d_break_between_dwells;
}

} // namespace gr::cellsync
