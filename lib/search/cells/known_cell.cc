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
    return { time_s(latest.found.position),  latest.found.record->sfn,
             time_s(latest.seen.begin),      time_s(latest.seen.end),
             stream.origin.first_sample,     latest.found.lasts_dwell,
             latest.found.record->power_dbfs };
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
      remark(first.found.remark),
      d_timing(mark_of(first, stream))
{
    const finding& found = first.found;
    if (found.clock_error_ppm)
        drift.add({ found.clock_ppm, *found.clock_error_ppm });
    if (found.tilt_db)
        tilt = { *found.tilt_db, found.tilt_reach_hz };
    if (found.timing_jumps)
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

    if (found == verdict::other)
        d_break_between_dwells.reset(); // it was the other one
    else if (!d_break_between_dwells &&
             (found == verdict::jumped || found == verdict::unsure))
        d_break_between_dwells = { std::min(record.last_seen_s,
                                            latest.record.first_seen_s),
                                   latest.record.last_seen_s };
    if (found != verdict::same && found != verdict::jumped)
        return found;

    record = merged(record, at_own_centre(latest), 1.0 / ++sightings);
    if (const auto measured = latest.drift.result())
        drift.add(*measured);
    if (latest.tilt && shares_tuning_with(latest)) {
        if (!tilt || latest.tilt->reach_hz > tilt->reach_hz)
            tilt = latest.tilt;
        else if (latest.tilt->reach_hz == tilt->reach_hz) // fading averages out
            tilt->db += (latest.tilt->db - tilt->db) / sightings;
    }
    remark = latest.remark;
    if (!d_break_in_dwell)
        d_break_in_dwell = latest.d_break_in_dwell;
    return found;
}

std::optional<known_cell::timing_break> known_cell::lost_samples() const
{
    if (d_break_in_dwell || d_timing.wavers())
        return d_break_in_dwell;
    return d_break_between_dwells;
}

} // namespace gr::cellsync
