// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/cell_sum.h"

#include "core/finding.h"
#include "core/plmn.h"
#include "dsp/maths.h"
#include "standards/list.h"

#include <gr_cellsync/standards.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double least_weight_s = 1e-3;

template <class T>
bool differ(const std::optional<T>& a, const std::optional<T>& b)
{
    return a && b && *a != *b;
}

/// The field, if it is a level.
const field_rule::member_of<double>* level_of(const field_rule& field)
{
    return field.merge == field_rule::level
               ? std::get_if<field_rule::member_of<double>>(&field.member)
               : nullptr;
}

/// As in one search, the frame is the first that has the most numbers.
auto timing_rank(const cell& row)
{
    const std::vector<field_rule> fields = fields_of(row);
    const auto numbers =
        std::count_if(fields.begin(), fields.end(), [&](const field_rule& field) {
            return field.merge == field_rule::of_frame && field.is_known(row);
        });
    return std::pair(numbers, -row.first_seen_s);
}

auto knowledge_rank(const cell& row)
{
    return std::tuple(row.mcc.has_value(), row.channel.has_value(), row.last_seen_s);
}

} // namespace

bool contradict(const cell& a, const cell& b)
{
    // A receiver that reads only the first of a shared cell's operators contradicts none.
    const bool all_listed = a.plmns && b.plmns;
    std::vector<plmn> fewer = plmns_of(a);
    std::vector<plmn> more = plmns_of(b);
    if (fewer.size() > more.size())
        std::swap(fewer, more);
    const auto is_among_more = [&](const plmn& network) {
        return std::count(more.begin(), more.end(), network) > 0;
    };
    return !std::all_of(fewer.begin(), fewer.end(), is_among_more) ||
           (all_listed && fewer.size() != more.size()) ||
           differ(a.area_code, b.area_code) || differ(a.cell_identity, b.cell_identity);
}

bool is_better_spot(const cell& a, const cell& b)
{
    return std::pair(a.latitude.has_value(), a.power_dbfs) >
           std::pair(b.latitude.has_value(), b.power_dbfs);
}

bool cell_sum::takes(const cell& row) const
{
    const bool is_the_other = row.id_conflict.value_or(false) &&
                              row.file == d_last.file &&
                              row.first_seen_s < d_last.last_seen_s - least_weight_s &&
                              d_last.first_seen_s < row.last_seen_s - least_weight_s &&
                              row.frame_start != d_last.frame_start;
    // Frames cannot be compared between inputs, so only the carrier counts here.
    const bool is_on_carrier =
        row.frequency_hz && d_record.frequency_hz
            ? same_carrier(*row.frequency_hz, *d_record.frequency_hz)
            : same_carrier(row.offset_hz, d_last.offset_hz);
    return same_identity(row, d_record) && is_on_carrier && !contradict(row, d_record) &&
           !is_the_other;
}

void cell_sum::add(const cell& row)
{
    if (std::exchange(d_is_empty, false))
        d_record = d_last = d_timing = d_strongest = row;
    d_has_one_file = d_has_one_file && row.file == d_last.file;
    if (timing_rank(row) > timing_rank(d_timing))
        d_timing = row;
    if (is_better_spot(row, d_strongest))
        d_strongest = row;
    describe(row);
    measure(row);
    d_last = row;
}

void cell_sum::describe(const cell& row)
{
    const cell before = d_record;
    const bool overrides = knowledge_rank(row) >= knowledge_rank(before);
    for_each_cell_field([&](const char* /*name*/, auto member) {
        if (known_value(row.*member) != nullptr &&
            (overrides || known_value(before.*member) == nullptr))
            d_record.*member = row.*member;
    });
    if (before.status == status_decoded || row.status == status_decoded)
        d_record.status = status_decoded;
    d_record.first_seen_s = std::min(before.first_seen_s, row.first_seen_s);
    d_record.last_seen_s = std::max(before.last_seen_s, row.last_seen_s);
}

void cell_sum::measure(const cell& row)
{
    const double weight = std::max(row.last_seen_s - row.first_seen_s, least_weight_s);
    d_power.add(dsp::from_db(row.power_dbfs), weight);
    // An offset from another tuning is left out.
    if (d_offset_hz.weight == 0 || same_carrier(row.offset_hz, d_offset_hz.value()))
        d_offset_hz.add(row.offset_hz, weight);
    if (row.clock_ppm)
        (row.channel ? d_fine_ppm : d_coarse_ppm).add(*row.clock_ppm, weight);
    const std::vector<field_rule> fields = fields_of(row);
    for (std::size_t i = 0; i < fields.size(); ++i)
        if (const auto* level = level_of(fields[i]); level != nullptr && row.**level)
            d_levels[i].add(dsp::from_db(*(row.**level)), weight);
    if (row.beams && row.beam_rsrp_dbfs)
        for (std::size_t i = 0;
             i < std::min(row.beams->size(), row.beam_rsrp_dbfs->size());
             ++i)
            d_beams[(*row.beams)[i]].add(dsp::from_db((*row.beam_rsrp_dbfs)[i]), weight);
}

cell cell_sum::total() const
{
    cell record = d_record;
    const cell& timing = d_has_one_file ? d_timing : d_strongest;
    record.file = timing.file;
    record.frame_start = timing.frame_start;
    record.utc = d_strongest.utc;
    record.latitude = d_strongest.latitude;
    record.longitude = d_strongest.longitude;
    record.power_dbfs = dsp::to_db(d_power.value());
    record.offset_hz = d_offset_hz.value();
    if (record.clock_ppm)
        record.clock_ppm = (d_fine_ppm.weight > 0 ? d_fine_ppm : d_coarse_ppm).value();
    const std::vector<field_rule> fields = fields_of(record);
    for (const field_rule& field : fields)
        if (field.merge == field_rule::of_frame)
            field.copy(timing, record);
    for (const auto& [index, level] : d_levels)
        record.**level_of(fields[index]) = dsp::to_db(level.value());

    std::multimap<double, int, std::greater<>> beams;
    for (const auto& [index, level] : d_beams)
        beams.emplace(dsp::to_db(level.value()), index);
    if (!beams.empty()) {
        record.beams.emplace();
        record.beam_rsrp_dbfs.emplace();
    }
    for (const auto& [level_dbfs, index] : beams) {
        record.beams->push_back(index);
        record.beam_rsrp_dbfs->push_back(level_dbfs);
    }
    return record;
}

cell_sum& sum_for(const cell& row, std::vector<cell_sum>& sums)
{
    const auto distance_db = [&](const cell_sum& sum) {
        return std::abs(sum.last().power_dbfs - row.power_dbfs);
    };
    cell_sum* best = nullptr;
    for (cell_sum& each : sums)
        if (each.takes(row) &&
            (best == nullptr || distance_db(each) < distance_db(*best)))
            best = &each;
    return best != nullptr ? *best : sums.emplace_back();
}

void require_few_of_one_id(std::size_t cells)
{
    constexpr std::size_t most_cells = 1000;
    if (cells > most_cells)
        throw std::invalid_argument("more than " + std::to_string(most_cells) +
                                    " cells have this id");
}

} // namespace gr::cellsync
