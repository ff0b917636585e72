// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/controller.h"

#include "core/plmn.h"
#include "standards/list.h"
#include "support/limits.h"

#include <array>

namespace gr::cellsync {

namespace {

constexpr double warming_ppm = 10; // how far a crystal moves in the course of a scan

constexpr int dwells_per_listening = 4;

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

} // namespace

const char* state_name(controller::state state)
{
    constexpr std::array names{ "sweeping", "listening", "excluding",
                                "found",    "complete",  "no service" };
    return names.at(static_cast<std::size_t>(state));
}

heard_cells controller::live_carrier::cells_of(const heard_cells& all) const
{
    heard_cells own;
    std::copy_if(all.begin(), all.end(), std::back_inserter(own), [&](const auto& each) {
        return each.record.standard == standard && same_carrier(each.seen_hz, seen_hz);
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
    const double least_s = d_state == state::sweeping
                               ? d_options.dwell_s.value_or(0)
                               : patience_s(d_live[d_index].cells_of(cells));
    return has_wanted(cells) || listened_s + 1e-4 >= least_s;
}

void controller::advance(const heard_cells& cells)
{
    if (d_state == state::sweeping)
        d_sweep.mark_searched(assumed_ppm(), d_lock.has_value());
    else if (d_state == state::listening)
        d_live[d_index].cells_listened_to = d_live[d_index].cells_of(cells).size();
    take_note(cells);
    choose(cells);
}

void controller::give_up(const heard_cells& cells)
{
    if (d_state == state::sweeping)
        d_sweep.mark_unreachable();
    else if (!is_over())
        d_live[d_index].is_unreachable = true;
    choose(cells);
}

void controller::take_note(const heard_cells& cells)
{
    d_lock = crystal_error_of(cells);
    for (const heard_cell& each : cells) {
        if (std::any_of(d_live.begin(), d_live.end(), [&](const live_carrier& known) {
                return !known.cells_of({ each }).empty();
            }))
            continue;
        d_live.push_back({ each.record.standard, each.seen_hz });
        if (doubts(each))
            d_sweep.add(groups_around(find_standard(each.record.standard),
                                      each.true_hz(),
                                      d_options.search.sample_rate));
    }
}

bool controller::doubts(const heard_cell& heard) const
{
    return !is_over() && !d_options.search.center_hz && is_off_raster(heard);
}

void controller::choose(const heard_cells& cells)
{
    if (has_wanted(cells) ||
        !(choose_listening(cells) || choose_sweeping() || choose_excluding(cells)))
        choose_resting(cells);
}

bool controller::choose_listening(const heard_cells& cells)
{
    for (d_index = 0; d_index < d_live.size(); ++d_index) {
        live_carrier& carrier = d_live[d_index];
        const heard_cells own = carrier.cells_of(cells);
        const visit next = visit_to(carrier, operator_rate(own));
        if (carrier.is_unreachable || own.empty() ||
            (own.size() <= carrier.cells_listened_to &&
             next.search.sample_rate <= carrier.rate_listened_at))
            continue;
        carrier.rate_listened_at = next.search.sample_rate;
        d_visit = next;
        d_state = state::listening;
        return true;
    }
    return false;
}

bool controller::choose_sweeping()
{
    const carrier_group* group = d_sweep.next(assumed_ppm());
    while (group == nullptr && d_live.empty() && d_step + 1 < d_steps_ppm.size()) {
        ++d_step;
        group = d_sweep.next(assumed_ppm());
    }
    if (group == nullptr) {
        d_sweep.close();
        d_step = d_live.empty() ? 0 : d_step;
        return false;
    }
    d_visit = visit_to(*group);
    d_state = state::sweeping;
    return true;
}

bool controller::choose_excluding(const heard_cells& cells)
{
    for (d_index = 0; d_options.wanted && d_index < d_live.size(); ++d_index) {
        live_carrier& carrier = d_live[d_index];
        const heard_cells own = carrier.cells_of(cells);
        heard_cells rejected;
        for (const heard_cell& each : own)
            if (!plmns_of(each.record).empty() && !is_wanted(each))
                rejected.push_back(each);
        if (carrier.is_unreachable || rejected.size() <= carrier.cells_excluded)
            continue;
        carrier.cells_excluded = rejected.size();
        d_visit = visit_to(carrier, operator_rate(own));
        d_visit.search.standard = carrier.standard;
        d_visit.rejected = rejected;
        d_state = state::excluding;
        return true;
    }
    return false;
}

void controller::choose_resting(const heard_cells& cells)
{
    const auto wanted = std::find_if(
        cells.begin(), cells.end(), [&](const auto& each) { return is_wanted(each); });
    d_state = wanted != cells.end()               ? state::found
              : d_options.wanted || cells.empty() ? state::no_service
                                                  : state::complete;
    const auto best = wanted != cells.end() ? wanted : cells.begin();
    if (best != cells.end())
        d_visit = visit_to(live_carrier{ best->record.standard, best->seen_hz }, 0);
    else if (d_options.search.center_hz)
        d_visit = visit_to(d_plan.carriers.front());
}

bool controller::is_wanted(const heard_cell& heard) const
{
    return d_options.wanted && belongs_to(heard.record, *d_options.wanted);
}

bool controller::has_wanted(const heard_cells& cells) const
{
    return std::any_of(cells.begin(), cells.end(), [&](const heard_cell& each) {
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

/// How long to stay on a carrier, for what its cells have yet to tell.
double controller::patience_s(const heard_cells& cells) const
{
    const double usual_s = dwells_per_listening * d_visit.dwell_s;
    double longest_s = d_state == state::excluding ? usual_s : 0;
    for (const heard_cell& each : cells) {
        const cell& record = each.record;
        const bool can_tell = operator_rate_of(record) <= d_visit.search.sample_rate;
        if (record.mcc && !(record.cell_identity && record.area_code) &&
            !d_options.wanted)
            longest_s =
                std::max(longest_s, find_standard(record.standard).identity_wait_s);
        if (record.status != status_decoded || (record.band && !record.channel) ||
            (can_tell && !record.mcc))
            longest_s = std::max(longest_s, usual_s);
    }
    return std::max(longest_s, d_options.dwell_s.value_or(0));
}

visit controller::blank_visit() const
{
    visit next{ d_options.search, 0, {} };
    double& covered_ppm = next.search.max_clock_ppm;
    const double reach_ppm =
        std::abs(assumed_ppm()) + (d_lock ? warming_ppm : covered_ppm);
    covered_ppm = std::clamp(reach_ppm, covered_ppm, widest_clock_ppm);
    return next;
}

visit controller::visit_to(const carrier_group& group) const
{
    visit next = blank_visit();
    next.search.standard = group.standard;
    next.dwell_s = group.dwell_s;
    if (!d_options.search.center_hz) {
        const double doubt_ppm =
            d_lock ? d_lock->spread + warming_ppm : d_options.search.max_clock_ppm;
        next.search.center_hz =
            std::round(group.center_hz() / (1 + 1e-6 * assumed_ppm()));
        next.search.max_offset_hz =
            (group.high_hz - group.low_hz) / 2 + 1e-6 * doubt_ppm * group.high_hz;
    }
    return next;
}

visit controller::visit_to(const live_carrier& carrier, double operator_rate) const
{
    const search_options& asked = d_options.search;
    const double step_hz = find_standard(carrier.standard).raster.step_hz;
    if (asked.center_hz) { // it is left only for an operator that cannot be read there
        const double aside_hz = std::abs(carrier.seen_hz - *asked.center_hz);
        const double lost_hz = aside_hz > 2 * step_hz ? 2 * aside_hz : 0;
        if (operator_rate == 0 || operator_rate + lost_hz <= asked.sample_rate)
            return visit_to(d_plan.carriers.front());
    }

    const double beside_dc_hz = step_hz / 2;
    visit next = blank_visit();
    next.search.standard = carrier.standard;
    next.search.sample_rate = std::max(asked.sample_rate, operator_rate);
    next.search.center_hz = std::round(carrier.seen_hz + beside_dc_hz);
    next.search.max_offset_hz = beside_dc_hz + same_carrier_hz;
    next.dwell_s = find_standard(carrier.standard).dwell_s();
    return next;
}

} // namespace gr::cellsync
