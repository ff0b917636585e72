// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/cell_list.h"

#include "core/iq_swap.h"
#include "dsp/maths.h"
#include "search/cells/channel_plan.h"
#include "search/cells/faint_copies.h"
#include "search/cells/latest_cells.h"
#include "standards/list.h"
#include "support/text.h"

#include <gr_cellsync/standards.h>

namespace gr::cellsync {

namespace {

// So that no one dwell outweighs all others.
constexpr double least_clock_error_ppm = 0.05;

constexpr double one_carrier_spread_hz = 2e3; // Doppler shifts and errors

cell in_input_terms(const sighting& latest, const tuning& stream)
{
    cell record = *latest.found.record;
    record.offset_hz = latest.found.offset_hz + stream.shift_hz;
    record.frame_start = stream.origin.first_sample +
                         latest.found.position * stream.input_samples_per_sample();
    record.first_seen_s =
        stream.origin.start_s + static_cast<double>(latest.seen.begin) / stream.rate_hz;
    record.last_seen_s =
        stream.origin.start_s + static_cast<double>(latest.seen.end) / stream.rate_hz;
    return record;
}

/// `share` is the weight of the latest in the means.
cell merged(const cell& before, const cell& latest, double share)
{
    cell record = before;
    for_each_cell_field([&](const char* /*name*/, auto member) {
        if (known_value(latest.*member) != nullptr)
            record.*member = latest.*member;
    });

    // The frame and its numbers belong together: keep the first that has the most.
    const std::vector<field_rule> fields = fields_of(record);
    const auto numbers = [&](const cell& each) {
        return std::count_if(fields.begin(), fields.end(), [&](const field_rule& field) {
            return field.merge == field_rule::of_frame && field.is_known(each);
        });
    };
    const cell& timing = numbers(latest) > numbers(before) ? latest : before;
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

cell cell_list::add(const sighting& latest, const tuning& stream)
{
    const cell record = in_input_terms(latest, stream);
    const auto at_centre_of = [&](const entry& other) {
        cell moved = record;
        moved.offset_hz += spectrum_sense(record) *
                           (stream.center_hz.value_or(0) - other.center_hz.value_or(0));
        return moved;
    };
    auto known = std::find_if(d_entries.begin(), d_entries.end(), [&](const entry& each) {
        return same_cell(each.record, at_centre_of(each));
    });
    if (known == d_entries.end())
        known = d_entries.insert(known, { record, stream.center_hz });
    known->record = merged(known->record, at_centre_of(*known), 1.0 / ++known->sightings);

    if (const auto error_ppm = latest.found.clock_error_ppm) {
        const double weight = std::pow(std::max(*error_ppm, least_clock_error_ppm), -2);
        known->clock_weight += weight;
        known->weighted_clock_ppm += weight * latest.found.clock_ppm;
    }
    return finished(*known);
}

cell cell_list::finished(const entry& known) const
{
    // The cells of one carrier share its band and the receiver's clock.
    cell record = known.record;
    const standard& kind = find_standard(record.standard);
    const entry* best_timed = &known;
    for (const entry& other : d_entries) {
        if (other.center_hz != known.center_hz ||
            other.record.standard != record.standard ||
            !kind.agree_in(field_rule::of_carrier, other.record, record) ||
            std::abs(other.record.offset_hz - record.offset_hz) > one_carrier_spread_hz)
            continue;
        record.band = record.band ? record.band : other.record.band;
        best_timed = other.clock_weight > best_timed->clock_weight ? &other : best_timed;
    }

    std::optional<clock_estimate> clock;
    if (const double weight = best_timed->clock_weight; weight > 0) {
        clock = { best_timed->weighted_clock_ppm / weight, 1 / std::sqrt(weight) };
        record.clock_ppm = clock->ppm;
    }
    if (known.center_hz)
        settle_channel(kind,
                       *known.center_hz + spectrum_sense(record) * record.offset_hz,
                       clock,
                       record);
    return record;
}

std::vector<cell> cell_list::cells() const
{
    std::vector<cell> records;
    records.reserve(d_entries.size());
    for (const entry& known : d_entries)
        records.push_back(finished(known));
    sort_strongest_first(records);
    drop_faint_copies(records);
    return records;
}

std::vector<std::string> cell_list::notes(double sample_rate) const
{
    constexpr double alias_free_share = 0.45; // of the rate, behind a usual filter
    std::vector<std::string> lines;
    for (const cell& record : cells())
        if (const double edge = std::abs(record.offset_hz) / sample_rate;
            edge > alias_free_share && edge < 0.5)
            lines.push_back(
                find_standard(record.standard).title + " " + std::to_string(record.id) +
                " lies at the edge of the input, and may be the alias of a carrier " +
                quantity_text(sample_rate, "Hz") +
                (record.offset_hz > 0 ? " lower" : " higher"));
    return lines;
}

} // namespace gr::cellsync
