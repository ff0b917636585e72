// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/carriers.h"

#include "core/iq_swap.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double one_carrier_spread_hz = 2e3; // Doppler shifts and errors
constexpr double least_spread_hz = 100;

constexpr double largest_clock_error_ppm = 3; // of a drift that is reported

// From this chance of an alias on, an oscillator is not believed to be off the raster by
// itself.
constexpr double suspect_alias_chance = 0.01;

bool appear_together(const known_cell& a, const known_cell& b, double spread_hz)
{
    return a.kind == b.kind && a.shares_tuning_with(b) &&
           std::abs(a.record.offset_hz - b.record.offset_hz) <= spread_hz &&
           a.kind->agree_in(field_rule::of_carrier, a.record, b.record) &&
           (!a.record.band || !b.record.band || a.record.band == b.record.band);
}

/// An alias that lands on a carrier lies beside it by the clock's error of one sample
/// rate. Where that is enough to see, such cells are kept apart.
double spread_hz_of(const known_cell& known)
{
    const auto clock = known.drift.result();
    const double half_hz =
        clock ? 1e-6 * std::abs(clock->ppm) * known.input_rate_hz / 2 : 0;
    return half_hz < least_spread_hz ? one_carrier_spread_hz
                                     : std::min(half_hz, one_carrier_spread_hz);
}

template <class Pointer>
void sort_by_level(std::vector<Pointer>& cells)
{
    std::stable_sort(cells.begin(), cells.end(), [](Pointer a, Pointer b) {
        return a->record.power_dbfs > b->record.power_dbfs;
    });
}

/// Of the cells of one carrier, strongest first. A weaker cell must do much better than a
/// stronger one, and is not asked where that has seen a gap, which it may have missed.
template <class Pointer>
std::optional<clock_estimate> shared_clock(const std::vector<Pointer>& cells)
{
    std::optional<clock_estimate> best;
    for (const known_cell* each : cells) {
        if (const auto clock = each->drift.result();
            clock && (!best || clock->error_ppm < best->error_ppm / 2))
            best = clock;
        if (each->may_have_lost_samples())
            break;
    }
    return best;
}

/// `cells` are strongest first.
seen_carrier carrier_of(const std::vector<known_cell*>& cells)
{
    seen_carrier carrier{
        cells.front()->kind, cells.front()->record, shared_clock(cells), {}
    };
    cell& record = carrier.record;
    int tilts = 0;
    spectrum_tilt sum{ 0, 0 };
    for (const known_cell* each : cells) {
        record.band = record.band ? record.band : each->record.band;
        record.n_rb = record.n_rb ? record.n_rb : each->record.n_rb;
        if (each->tilt) {
            sum = { sum.db + each->tilt->db, sum.reach_hz + each->tilt->reach_hz };
            ++tilts;
        }
    }
    if (tilts > 0)
        carrier.tilt = { sum.db / tilts, sum.reach_hz / tilts };
    return carrier;
}

/// Whether a stage has put the cell between the points of its raster.
bool is_stated_off_raster(const known_cell& known)
{
    const std::optional<double>& hz = known.record.frequency_hz;
    return hz && std::abs(known.kind->raster.nearest(*hz).value_or(0) - *hz) > 1;
}

/// When no channel fits, either the tuning is not as stated, or paths have taken turns.
bool may_be_bent(const clock_estimate& drift, const unfolding& place)
{
    return place.defies_drift && !drift.is_clean();
}

/// All carriers show the one crystal, so another's drift replaces a missing or much
/// rougher one. `own` is that of the cell's carrier.
std::optional<clock_estimate> best_drift(const known_cell& known,
                                         std::optional<clock_estimate> own,
                                         const std::vector<known_cell>& all)
{
    std::optional<clock_estimate> best;
    for (const known_cell& other : all)
        if (const auto rival = other.drift.result();
            rival && other.shares_tuning_with(known) && other.kind->is_real &&
            !may_be_bent(*rival, other.place) &&
            !appear_together(known, other, one_carrier_spread_hz) &&
            (!best || rival->error_ppm < best->error_ppm))
            best = rival;
    if (!best || !known.kind->is_real)
        return own;
    if (own && own->contradicts(*best))
        return own->yields_to(*best) ? std::nullopt : own;
    const bool is_rough =
        !own || own->error_ppm > std::max(largest_clock_error_ppm, 2 * best->error_ppm);
    return is_rough ? best : own;
}

/// Without a drift, any crystal up to the usual limit is allowed for. A cell that was
/// found near that limit may lie beyond it.
std::optional<clock_estimate> clock_near_limit(double searched_ppm)
{
    const double beyond_ppm = std::abs(searched_ppm) - default_max_clock_ppm / 2;
    if (beyond_ppm <= 0)
        return std::nullopt;
    return clock_estimate::within(default_max_clock_ppm + beyond_ppm / 2,
                                  std::copysign(beyond_ppm / 2, searched_ppm));
}

/// That of the strongest cell that has named one.
std::string country_of(const std::vector<known_cell>& all)
{
    const cell* best = nullptr;
    for (const known_cell& each : all)
        if (each.record.mcc &&
            (best == nullptr || each.record.power_dbfs > best->power_dbfs))
            best = &each.record;
    return best != nullptr ? *best->mcc : "";
}

} // namespace

void judge_places(std::vector<known_cell>& all, const known_cell& one)
{
    if (!one.center_hz)
        return;
    std::vector<known_cell*> cells;
    for (known_cell& each : all)
        if (each.shares_tuning_with(one) && each.kind->is_real)
            cells.push_back(&each);
    sort_by_level(cells);

    std::vector<std::vector<known_cell*>> groups;
    for (known_cell* each : cells) {
        const auto joined =
            std::find_if(groups.begin(), groups.end(), [&](const auto& group) {
                return appear_together(
                    *group.front(), *each, spread_hz_of(*group.front()));
            });
        (joined == groups.end() ? groups.emplace_back() : *joined).push_back(each);
    }
    std::vector<seen_carrier> carriers;
    carriers.reserve(groups.size());
    for (const auto& group : groups)
        carriers.push_back(carrier_of(group));

    const std::vector<unfolding> places =
        unfold(carriers, *one.center_hz, one.input_rate_hz);
    for (std::size_t index = 0; index < groups.size(); ++index)
        for (known_cell* each : groups[index])
            each->place = places[index];
}

settled_cell settle(const known_cell& known, const std::vector<known_cell>& all)
{
    settled_cell settled{ known.record, &known };
    cell& record = settled.record;
    const unfolding& place = known.place;

    // The cells of one carrier share its band and the receiver's clock.
    std::vector<const known_cell*> fellows;
    bool samples_were_lost = false;
    for (const known_cell& other : all) {
        samples_were_lost = samples_were_lost || other.may_have_lost_samples();
        if (appear_together(known, other, one_carrier_spread_hz)) {
            fellows.push_back(&other);
            if (!record.band && other.place.is_direct() == place.is_direct())
                record.band = other.record.band;
        }
    }
    sort_by_level(fellows);
    std::optional<clock_estimate> clock = best_drift(known, shared_clock(fellows), all);
    if (clock) {
        if (clock->error_ppm < largest_clock_error_ppm && !may_be_bent(*clock, place))
            record.clock_ppm = clock->ppm;
        clock->is_suspect =
            samples_were_lost ||
            (!place.is_alias() && place.alias_chance > suspect_alias_chance);
    } else {
        clock = clock_near_limit(known.searched_clock_ppm);
    }
    if (!known.center_hz)
        return settled;

    const auto at = [&](int side) {
        settled_cell there = settled;
        const double seen_hz = *known.center_hz + side * known.input_rate_hz +
                               spectrum_sense(record) * record.offset_hz;
        const bool is_elsewhere = std::abs(record.frequency_hz.value_or(seen_hz) -
                                           seen_hz) > known.input_rate_hz / 2;
        // A drift that a gap has bent would put it between the raster's points too.
        if (is_elsewhere || (samples_were_lost && is_stated_off_raster(known))) {
            there.record.frequency_hz.reset();
            there.record.gscn.reset();
        }
        there.doubt =
            settle_channel(*known.kind, seen_hz, clock, there.record, country_of(all));
        return there;
    };
    if (place.is_direct())
        return at(0);
    settled_cell alias = at(place.alias_side);
    if (place.is_alias()) {
        alias.record.aliased = true;
        return alias;
    }
    const settled_cell direct = at(0);
    if (alias.record.band == direct.record.band)
        record.band = alias.record.band;
    settled.doubt = direct.doubt;
    record.frequency_hz.reset();
    record.gscn.reset();
    return settled;
}

} // namespace gr::cellsync
