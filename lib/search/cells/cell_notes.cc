// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/cell_notes.h"

#include "core/iq_swap.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double alias_free_share = 0.45; // of the rate, behind a usual filter
constexpr double notable_alias_chance = 0.05;
constexpr double notable_hidden_alias_chance = 0.01;

std::string name_of(const settled_cell& found)
{
    return found.known->kind->title + " " + std::to_string(found.record.id);
}

std::string alias_text(const known_cell& known, int side)
{
    return "the alias of a carrier " + quantity_text(known.input_rate_hz, "Hz") +
           (side > 0 ? " higher" : " lower");
}

/// Empty when its place is not in doubt.
std::string place_text(const settled_cell& found, double sample_rate)
{
    const known_cell& known = *found.known;
    const unfolding& place = known.place;
    if (place.is_alias())
        return "is " + alias_text(known, place.alias_side) + ", outside the sampled band";
    if (!place.is_direct())
        return "has no channel: it may be " + alias_text(known, place.alias_side) +
               (place.needs_drift ? "; a longer input without gaps would tell"
                                  : "; tune there, or change the rate, to tell");
    const double share =
        spectrum_sense(found.record) * found.record.offset_hz / sample_rate;
    if (std::abs(share) > alias_free_share && std::abs(share) < 0.5 &&
        (!known.center_hz || place.alias_chance > notable_alias_chance))
        return "lies at the edge of the input, and may be " +
               alias_text(known, share > 0 ? -1 : 1);
    if (place.hides_alias && place.alias_chance > notable_hidden_alias_chance)
        return "may be " + alias_text(known, place.alias_side) +
               ", which this rate would put on a channel too; change the rate to tell";
    return "";
}

std::string doubt_text(const settled_cell& found)
{
    switch (found.doubt) {
    case channel_doubt::several:
        return "has no channel: its timing does not show the clock's error well enough "
               "to choose one; a longer input without gaps would";
    case channel_doubt::off_raster:
        return "has no channel: none agrees with the drift of its timing; check the "
               "centre frequency, and any downconverter";
    case channel_doubt::not_stated:
        return "has no channel: its phase and its drift do not single one out; a longer "
               "input without gaps would";
    case channel_doubt::no_band:
        if (!found.known->kind->is_real || found.record.status != status_decoded)
            return "";
        return found.record.band
                   ? "has no channel: it names band " +
                         std::to_string(*found.record.band) +
                         ", and lies outside it; check the centre frequency"
                   : "has no channel: it lies in no band; check the centre frequency";
    default:
        return "";
    }
}

/// Lost samples move every cell, so a stronger one that kept its timing clears the input.
std::string lost_samples_text(const std::vector<settled_cell>& cells)
{
    for (auto each = cells.begin(); each != cells.end(); ++each) {
        const auto lost = each->known->lost_samples();
        if (lost && std::none_of(cells.begin(), each, [&](const settled_cell& stronger) {
                return stronger.known->kind == each->known->kind &&
                       stronger.record.first_seen_s <= lost->from_s &&
                       stronger.record.last_seen_s >= lost->to_s;
            }))
            return "samples were probably lost: the timing of " + name_of(*each) +
                   " first breaks between " + fixed_text(lost->from_s, 2) + " and " +
                   fixed_text(lost->to_s, 2) +
                   " s; levels there read low, and frames do not count on across a gap";
    }
    return "";
}

} // namespace

std::vector<std::string> notes_on(const std::vector<settled_cell>& cells,
                                  double sample_rate)
{
    std::vector<std::string> lines;
    const auto add = [&](const std::string& subject, const std::string& text) {
        if (!text.empty() && std::count(lines.begin(), lines.end(), subject + text) == 0)
            lines.push_back(subject + text);
    };
    add("", lost_samples_text(cells));
    for (auto each = cells.begin(); each != cells.end(); ++each) {
        const std::string name = name_of(*each);
        // The strongest cell of a carrier speaks for it.
        const auto has_told = [&](const settled_cell& stronger) {
            return stronger.doubt == each->doubt &&
                   stronger.known->kind == each->known->kind &&
                   stronger.known->place.is_direct() == each->known->place.is_direct() &&
                   stronger.known->shares_tuning_with(*each->known) &&
                   same_carrier(stronger.record.offset_hz, each->record.offset_hz);
        };
        const bool is_first = std::none_of(cells.begin(), each, has_told);
        if (is_first)
            add(name + " ", doubt_text(*each));
        if (is_first || each->record.aliased)
            add(name + " ", place_text(*each, sample_rate));
        if (each->record.id_conflict)
            add(name + " ", "is sent by more than one transmitter on one carrier");
        add(name + ": ", each->known->remark);
    }
    return lines;
}

} // namespace gr::cellsync
