// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/known_cells.h"

#include "core/finding.h"
#include "results/cell_phrase.h"
#include "standards/list.h"
#include "support/text.h"
#include "surveys/cell_sum.h"
#include "surveys/log_reader.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

/// A list that someone typed may name no carrier, and then means any.
bool may_share_carrier(const cell& known, const cell& record)
{
    if (known.frequency_hz && record.frequency_hz)
        return same_carrier(*known.frequency_hz, *record.frequency_hz);
    return std::isnan(known.offset_hz) || same_carrier(known.offset_hz, record.offset_hz);
}

/// Of the same standard and id.
bool may_be(const cell& known, const cell& record)
{
    for (const field_rule& field : fields_of(known))
        if (field.merge == field_rule::identity && field.is_known(known) &&
            !field.is_equal(known, record))
            return false;
    return may_share_carrier(known, record);
}

std::string identity_text(const cell& record)
{
    return (record.area_code ? ", area " + std::to_string(*record.area_code) : "") +
           (record.cell_identity ? ", identity " + std::to_string(*record.cell_identity)
                                 : "");
}

} // namespace

known_cells::known_cells(const std::string& path, std::vector<std::string>& notes)
    : d_notes(notes)
{
    read_log_file(path, log_fields::identity, notes, [&](const cell& row) {
        const std::pair key(row.standard, row.id);
        const auto [first, end] = d_entries.equal_range(key);
        const auto same = std::find_if(first, end, [&](const auto& each) {
            return may_be(each.second.record, row) &&
                   !contradict(each.second.record, row);
        });
        if (same != end) { // another row of a series, which may know more
            cell& record = same->second.record;
            for_each_cell_field([&](const char* /*name*/, auto member) {
                if (known_value(record.*member) == nullptr)
                    record.*member = row.*member;
            });
        } else {
            require_few_of_one_id(d_entries.count(key) + 1);
            d_entries.emplace(key, entry{ row });
        }
    });
}

void known_cells::listen(const search_options& tuning)
{
    const auto& ids = tuning.hints.neighbours;
    for (const standard* kind : chosen_standards(tuning.standard, tuning.scheme)) {
        if (tuning.sample_rate < kind->min_input_rate_hz())
            continue;
        const double inside_hz =
            std::max(same_carrier_hz, (tuning.sample_rate - kind->search_width_hz()) / 2);
        const double reach_hz =
            std::min(inside_hz, tuning.max_offset_hz.value_or(inside_hz));
        for (auto& [key, known] : d_entries) {
            const cell& record = known.record;
            if (key.first != kind->name ||
                (!ids.empty() && std::count(ids.begin(), ids.end(), key.second) == 0))
                continue;
            const double offset_hz = record.frequency_hz && tuning.center_hz
                                         ? *record.frequency_hz - *tuning.center_hz
                                         : record.offset_hz;
            known.is_listened_for |= std::isnan(offset_hz)
                                         ? !record.frequency_hz
                                         : std::abs(offset_hz) <= reach_hz;
        }
    }
}

void known_cells::compare(cell& record)
{
    entry* other = nullptr;
    bool agrees = false;
    const auto [first, end] = d_entries.equal_range({ record.standard, record.id });
    for (auto each = first; each != end; ++each) {
        entry& known = each->second;
        if (!may_be(known.record, record))
            continue;
        if (contradict(known.record, record))
            other = &known;
        else
            agrees = known.is_heard = true;
    }
    record.change =
        agrees ? std::nullopt
               : std::optional<std::string>(other != nullptr ? "changed" : "new");
    if (!agrees && other != nullptr && !std::exchange(other->is_told_changed, true))
        d_notes.push_back("changed: " + cell_phrase(other->record) +
                          identity_text(other->record) + " is now " +
                          cell_phrase(record) + identity_text(record));
}

std::vector<std::string> known_cells::unheard() const
{
    std::vector<std::string> lines;
    for (const auto& [key, known] : d_entries)
        if (known.is_listened_for && !known.is_heard && !known.is_told_changed)
            lines.push_back("not heard: " + cell_phrase(known.record));
    return lines;
}

} // namespace gr::cellsync
