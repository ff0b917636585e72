// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/controller.h"

#include "core/plmn.h"
#include "standards/list.h"
#include "support/limits.h"

#include <array>

namespace gr::cellsync {

namespace {

constexpr int dwells_per_listening = 4;
constexpr double exact_ppm = 2; // as search_options wants it

// Tunings of the sweep between two watchings. The first round is in a hurry.
constexpr int first_watching_period = 32;
constexpr int watching_period = 6;

/// 0, +2, -2, +4, ... times what the searcher covers either side at once.
std::vector<double> steps_of(const scan_options& options)
{
    const double cover_ppm = require_range(
        "the error covered at once", options.search.max_clock_ppm, 1.0, 1e3);
    std::vector<double> steps{ options.ppm };
    for (int step = 2; (step - 1) * cover_ppm < options.max_ppm; step += 2)
        for (const int sign : { 1, -1 })
            steps.push_back(options.ppm + sign * step * cover_ppm);
    return steps;
}

bool any_is(standing trust, const heard_cells& cells)
{
    return std::any_of(cells.begin(), cells.end(), [&](const heard_cell& each) {
        return each.trust == trust;
    });
}

} // namespace

const char* state_name(controller::state state)
{
    constexpr std::array names{ "sweeping", "listening", "excluding", "watching",
                                "found",    "complete",  "no service" };
    return names.at(static_cast<std::size_t>(state));
}

bool controller::live_carrier::holds(const heard_cell& heard) const
{
    return same_carrier(heard.seen_hz, seen_hz) && heard.record.standard == kind->name;
}

heard_cells controller::live_carrier::cells_of(const heard_cells& all) const
{
    heard_cells own;
    std::copy_if(all.begin(), all.end(), std::back_inserter(own), [&](const auto& each) {
        return holds(each);
    });
    return own;
}

controller::controller(const scan_options& options)
    : d_options(options),
      d_plan(plan_scan(options)),
      d_sweep(d_plan.carriers, options.search.max_clock_ppm),
      d_steps_ppm(steps_of(options))
{
    choose({});
}

bool controller::has_heard_enough(const heard_cells& cells, double listened_s) const
{
    if (is_over()) { // a cell that has come since may be a reason to go on
        controller trial = *this;
        trial.advance(cells);
        return trial.now() != now();
    }
    double least_s = d_options.dwell_s.value_or(0);
    for (const live_carrier& carrier : d_live)
        if (carrier.is_visited && d_state != state::watching)
            for (const heard_cell& each : carrier.cells_of(cells))
                least_s = std::max(least_s, patience_s(each));
    return ends_with_wanted(cells) || listened_s + 1e-4 >= least_s;
}

double controller::usual_patience_s() const
{
    return dwells_per_listening * d_visit.dwell_s;
}

void controller::advance(const heard_cells& cells)
{
    if (d_state == state::sweeping) {
        d_sweep.mark_searched(assumed_ppm(), d_lock.has_value());
        ++d_swept_since_watching;
    }
    for (live_carrier& carrier : d_live)
        if (carrier.is_visited && d_state == state::listening) {
            carrier.cells_listened_to = carrier.cells_of(cells).size();
            carrier.rate_listened_at =
                std::max(carrier.rate_listened_at, d_visit.search.sample_rate);
        }
    take_note(cells);
    choose(cells);
}

void controller::give_up(const heard_cells& cells)
{
    if (d_state == state::sweeping)
        d_sweep.mark_unreachable();
    for (live_carrier& carrier : d_live)
        carrier.is_unreachable = carrier.is_unreachable || carrier.is_visited;
    choose(cells);
}

void controller::take_note(const heard_cells& cells)
{
    d_lock = crystal_error_of(cells);
    for (const heard_cell& each : cells) {
        d_has_swapped = d_has_swapped || each.record.iq_swapped.value_or(false);
        if (std::any_of(d_live.begin(), d_live.end(), [&](const live_carrier& known) {
                return known.holds(each);
            }))
            continue;
        const standard& kind = find_standard(each.record.standard);
        d_live.push_back({ &kind, each.seen_hz });
        if (may_be_echo(each))
            d_sweep.add(groups_around(kind, each.true_hz(), sweep_rate(kind, d_options)));
    }
}

bool controller::may_be_echo(const heard_cell& heard) const
{
    return d_rounds == 0 && !is_over() && !d_options.search.center_hz &&
           is_off_raster(heard);
}

bool controller::doubts(const heard_cell& heard) const
{
    return heard.trust != standing::believed || may_be_echo(heard);
}

void controller::choose(const heard_cells& cells)
{
    for (live_carrier& carrier : d_live)
        carrier.is_visited = false;
    if (ends_with_wanted(cells) ||
        !(choose_listening(cells) || choose_watching(cells) || choose_sweeping() ||
          choose_excluding(cells) || choose_next_round()))
        choose_resting(cells);
}

bool controller::choose_listening(const heard_cells& cells)
{
    const auto has_news = [&](const live_carrier& carrier) {
        const heard_cells own = carrier.cells_of(cells);
        return own.size() > carrier.cells_listened_to || any_is(standing::unchecked, own);
    };
    for (live_carrier& carrier : d_live) {
        const heard_cells own = carrier.cells_of(cells);
        const double rate = operator_rate(own);
        if (carrier.is_unreachable || own.empty())
            continue;
        const visit alone = visit_to(carrier, rate);
        const bool needs_more_rate =
            alone.search.sample_rate > sweep_rate(*carrier.kind, d_options);
        if (any_is(standing::suspect, own))
            d_visit = visits().to_suspect(*carrier.kind, carrier.seen_hz);
        else if (!has_news(carrier) && !(needs_more_rate && alone.search.sample_rate >
                                                                carrier.rate_listened_at))
            continue;
        else if (needs_more_rate || d_options.search.center_hz)
            d_visit = alone;
        else
            visit_together(carrier, has_news);
        carrier.is_visited = true;
        d_state = state::listening;
        return true;
    }
    return false;
}

bool controller::choose_watching(const heard_cells& cells)
{
    // At least twice in a round; but many carriers must not starve the sweep.
    const int period = d_rounds == 0 ? std::max(first_watching_period, length(d_live))
                                     : std::min(std::max(watching_period, length(d_live)),
                                                std::max(1, d_groups_in_round / 2));
    if (d_options.goes_round && d_swept_since_watching >= period) {
        d_swept_since_watching = 0;
        for (live_carrier& carrier : d_live)
            carrier.is_due_for_watching =
                !carrier.is_unreachable && !carrier.cells_of(cells).empty();
    }
    const auto is_due = [](const live_carrier& each) { return each.is_due_for_watching; };
    const auto first = std::find_if(d_live.begin(), d_live.end(), is_due);
    if (first == d_live.end())
        return false;
    visit_together(*first, is_due);
    for (live_carrier& carrier : d_live)
        carrier.is_due_for_watching = is_due(carrier) && !carrier.is_visited;
    d_state = state::watching;
    return true;
}

bool controller::choose_sweeping()
{
    const carrier_group* group = d_sweep.next(assumed_ppm());
    while (group == nullptr && !d_lock && d_step + 1 < d_steps_ppm.size()) {
        ++d_step;
        group = d_sweep.next(assumed_ppm());
    }
    if (group == nullptr) {
        d_sweep.close();
        d_step = d_lock ? d_step : 0;
        return false;
    }
    d_visit = visits().to_group(*group);
    // Each tuning is a new search, and that try doubles its cost.
    d_visit.search.tries_swapped =
        d_options.search.center_hz || (d_lock ? d_has_swapped : d_step == 0);
    // It makes the search much cheaper. In later rounds the cells' means may lag.
    if (d_lock && d_lock->is_tied && d_lock->spread < exact_ppm && d_rounds == 0)
        d_visit.search.clock_ppm = d_lock->ppm;
    d_state = state::sweeping;
    return true;
}

bool controller::choose_excluding(const heard_cells& cells)
{
    if (!d_options.wanted)
        return false;
    for (live_carrier& carrier : d_live) {
        const heard_cells own = carrier.cells_of(cells);
        heard_cells rejected;
        for (const heard_cell& each : own)
            if (!plmns_of(each.record).empty() && !is_wanted(each))
                rejected.push_back(each);
        if (carrier.is_unreachable || rejected.size() <= carrier.cells_excluded)
            continue;
        carrier.cells_excluded = rejected.size();
        carrier.is_visited = true;
        d_visit = visit_to(carrier, operator_rate(own));
        d_visit.search.standard = carrier.kind->name;
        d_visit.rejected = rejected;
        d_state = state::excluding;
        return true;
    }
    return false;
}

bool controller::choose_next_round()
{
    if (!d_options.goes_round || d_options.search.center_hz)
        return false;
    d_groups_in_round = d_sweep.reopen();
    d_rounds += d_groups_in_round > 0 ? 1 : 0;
    return choose_sweeping();
}

void controller::choose_resting(const heard_cells& cells)
{
    d_state = outcome(cells);
    const auto best = std::find_if(cells.begin(), cells.end(), [&](const auto& each) {
        return d_state != state::found || is_wanted(each);
    });
    if (best != cells.end())
        d_visit = visit_to({ &find_standard(best->record.standard), best->seen_hz }, 0);
    else if (d_options.search.center_hz)
        d_visit = visits().to_group(d_plan.carriers.front());
}

controller::state controller::outcome(const heard_cells& cells) const
{
    const bool has_wanted = std::any_of(
        cells.begin(), cells.end(), [&](const auto& each) { return is_wanted(each); });
    return has_wanted                          ? state::found
           : d_options.wanted || cells.empty() ? state::no_service
                                               : state::complete;
}

void controller::visit_together(live_carrier& first,
                                const std::function<bool(const live_carrier&)>& may_join)
{
    const double widest_hz = visits().widest_span_hz(*first.kind);
    double low_hz = first.seen_hz;
    double high_hz = first.seen_hz;
    first.is_visited = true;
    for (live_carrier& other : d_live)
        if (other.kind == first.kind && !other.is_unreachable &&
            std::max(high_hz, other.seen_hz) - std::min(low_hz, other.seen_hz) <=
                widest_hz &&
            may_join(other)) {
            low_hz = std::min(low_hz, other.seen_hz);
            high_hz = std::max(high_hz, other.seen_hz);
            other.is_visited = true;
        }
    d_visit = visits().to_carriers(*first.kind, low_hz, high_hz, 0);
}

visit controller::visit_to(const live_carrier& carrier, double operator_rate) const
{
    const search_options& asked = d_options.search;
    if (asked.center_hz) { // it is left only for an operator that cannot be read there
        const double aside_hz = std::abs(carrier.seen_hz - *asked.center_hz);
        const double lost_hz =
            aside_hz > 2 * carrier.kind->raster.step_hz ? 2 * aside_hz : 0;
        if (operator_rate == 0 || operator_rate + lost_hz <= asked.sample_rate)
            return visits().to_group(d_plan.carriers.front());
    }
    return visits().to_carriers(
        *carrier.kind, carrier.seen_hz, carrier.seen_hz, operator_rate);
}

bool controller::is_wanted(const heard_cell& heard) const
{
    return d_options.wanted && belongs_to(heard.record, *d_options.wanted);
}

bool controller::ends_with_wanted(const heard_cells& cells) const
{
    return !d_options.goes_round &&
           std::any_of(cells.begin(), cells.end(), [&](const heard_cell& each) {
               return is_wanted(each) && !doubts(each);
           });
}

/// The highest that the cells need, of the rates that the radio has.
double controller::operator_rate(const heard_cells& cells) const
{
    double highest = 0;
    for (const heard_cell& each : cells)
        if (const double rate = operator_rate_of(each.record);
            rate <= std::max(d_options.max_rate, d_options.search.sample_rate))
            highest = std::max(highest, rate);
    return highest;
}

/// How long to stay on a carrier, for what this cell has yet to tell.
double controller::patience_s(const heard_cell& heard) const
{
    const cell& record = heard.record;
    const bool is_decoded = record.status == status_decoded;
    const bool can_tell = operator_rate_of(record) <= d_visit.search.sample_rate;
    const bool has_told =
        record.mcc && (d_options.wanted || (record.cell_identity && record.area_code));
    const bool is_unsettled = d_state == state::excluding || !is_decoded ||
                              (record.band && !record.channel) ||
                              (can_tell && !record.mcc);
    const standard& kind = find_standard(record.standard);
    return std::max({ is_unsettled ? usual_patience_s() : 0,
                      is_decoded && can_tell && !has_told ? kind.identity_wait_s : 0,
                      d_options.wanted ? 0 : kind.calibration_s });
}

} // namespace gr::cellsync
