// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/cell_list.h"

#include "search/cells/cell_notes.h"
#include "search/cells/faint_copies.h"

#include <gr_cellsync/standards.h>

#include <algorithm>
#include <tuple>

namespace gr::cellsync {

namespace {

/// Those that are reported, strongest first. It judges the places of `all` anew.
std::vector<settled_cell> settle_all(std::vector<known_cell>& all)
{
    for (auto each = all.begin(); each != all.end(); ++each)
        if (std::none_of(all.begin(), each, [&](const known_cell& earlier) {
                return earlier.shares_tuning_with(*each);
            }))
            judge_places(all, *each);

    std::vector<settled_cell> settled;
    settled.reserve(all.size());
    for (const known_cell& each : all)
        settled.push_back(settle(each, all));
    std::stable_sort(settled.begin(), settled.end(), [](const auto& a, const auto& b) {
        return a.record.power_dbfs > b.record.power_dbfs;
    });

    std::vector<settled_cell> kept;
    for (const settled_cell& each : settled) {
        const auto is_original = [&](const settled_cell& other) {
            // Another tuning may have seen an alias where it is.
            return is_faint_copy(each.record, other.record) ||
                   (each.record.aliased && each.record.frequency_hz &&
                    !other.record.aliased && other.record.frequency_hz &&
                    same_cell(each.record, other.record));
        };
        if (std::none_of(settled.begin(), settled.end(), is_original))
            kept.push_back(each);
    }
    return kept;
}

/// What the list has decided of a cell, apart from its fields.
auto standing_of(const known_cell& known)
{
    return std::tuple(
        known.place.is_direct(), known.place.is_alias(), known.record.id_conflict);
}

/// How much it has told of itself.
auto depth_of(const cell& record) { return std::tuple(record.status, record.mcc); }

} // namespace

known_cell* cell_list::best_match(const known_cell& latest)
{
    known_cell* best = nullptr;
    std::optional<known_cell::misfit> least;
    for (known_cell& each : d_cells)
        if (const auto misfit = each.misfit_of(latest);
            misfit && (!least || misfit < least)) {
            least = misfit;
            best = &each;
        }
    return best;
}

cell_update cell_list::add(const sighting& latest, const tuning& stream)
{
    using verdict = timing_history::verdict;
    const known_cell sighted(latest, stream);
    for (const known_cell& each : d_cells)
        if (sighted.is_roll_off_of(each))
            return { settle(each, d_cells).record, true, {} };
    d_cells.erase(std::remove_if(d_cells.begin(),
                                 d_cells.end(),
                                 [&](const known_cell& each) {
                                     return each.is_roll_off_of(sighted);
                                 }),
                  d_cells.end());

    known_cell* known = best_match(sighted);
    const auto depth_before = depth_of(known != nullptr ? known->record : sighted.record);
    const verdict found = known != nullptr ? known->add(sighted) : verdict::other;
    if (found == verdict::other)
        known = &d_cells.emplace_back(sighted);

    // Judging places is slow, and a cell's measurements settle ever more slowly.
    const bool is_due = (known->sightings & (known->sightings - 1)) == 0 ||
                        depth_of(known->record) != depth_before;
    const bool was_echo = found == verdict::echo || found == verdict::unsure;
    std::vector<cell> revised = review(*known, is_due && !was_echo);
    return { settle(*known, d_cells).record, was_echo, std::move(revised) };
}

/// Returns the other cells whose standing has changed with this one.
std::vector<cell> cell_list::review(known_cell& changed, bool with_places)
{
    std::vector<decltype(standing_of(changed))> before;
    before.reserve(d_cells.size());
    for (known_cell& each : d_cells) {
        before.push_back(standing_of(each));
        // An id is used again further on, so a cell that has gone is in no conflict.
        if (&each != &changed && each.is_namesake_of(changed) &&
            each.record.last_seen_s > changed.record.first_seen_s &&
            each.record.first_seen_s < changed.record.last_seen_s)
            each.record.id_conflict = changed.record.id_conflict = true;
    }
    if (with_places)
        judge_places(d_cells, changed);

    std::vector<cell> revised;
    for (std::size_t index = 0; index < d_cells.size(); ++index)
        if (&d_cells[index] != &changed && standing_of(d_cells[index]) != before[index])
            revised.push_back(settle(d_cells[index], d_cells).record);
    return revised;
}

std::vector<cell> cell_list::cells() const
{
    std::vector<known_cell> all = d_cells; // so that asking changes no later update
    std::vector<cell> records;
    for (settled_cell& each : settle_all(all))
        records.push_back(std::move(each.record));
    return records;
}

std::vector<std::string> cell_list::notes(double sample_rate) const
{
    std::vector<known_cell> all = d_cells;
    return notes_on(settle_all(all), sample_rate);
}

} // namespace gr::cellsync
