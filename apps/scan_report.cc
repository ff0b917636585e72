// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan_report.h"

#include "core/plmn.h"
#include "results.h"
#include "standards/list.h"
#include "support/text.h"

#include <unistd.h>

#include <set>

namespace gr::cellsync::app {

namespace {

constexpr std::size_t tunings_of_a_long_sweep = 100;
constexpr double longest_unseen_s = 0.45; // known cells are followed three times a second

std::string count_text(long count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string ppm_text(double ppm, int decimals)
{
    const std::string digits = fixed_text(ppm, decimals);
    return (digits.front() == '-' ? "" : "+") + digits + " ppm";
}

/// The bands of narrower standards that have the number of a cell's band, and that rate.
std::set<std::string> narrower_ways(const cell& record, double sample_rate)
{
    std::set<std::string> ways;
    for (const standard& kind : all_standards())
        for (const channel_run& run : kind.channels)
            if (run.band == record.band && kind.host == record.standard &&
                kind.min_input_rate_hz() <= sample_rate)
                ways.insert(kind.title + " may give the operator: try --band " +
                            kind.name + ":" + std::to_string(run.band));
    return ways;
}

} // namespace

scan_report::scan_report(scan_options options, std::optional<double> duration_s)
    : d_options(std::move(options)), d_duration_s(duration_s), d_step_ppm(d_options.ppm)
{
}

void scan_report::begin(const scanner& scan)
{
    const scan_plan& plan = scan.control().plan();
    for (const std::string& note : plan.notes)
        tell(note);
    d_is_long = plan.carriers.size() >= tunings_of_a_long_sweep;
    if (!d_is_long)
        return;
    const auto ranges = joined(plan.carriers);
    tell("sweeping bands between " + fixed_text(ranges.front().low_hz / 1e6, 0) +
         " and " + fixed_text(ranges.back().high_hz / 1e6, 0) + " MHz, in " +
         count_text(length(plan.carriers), "tuning"));
}

void scan_report::show(const live_scan& live)
{
    const scanner& scan = live.scan();
    const controller& control = scan.control();
    if (live.overflows() > 0 && !std::exchange(d_told_overflow, true))
        tell("overflow: the radio has dropped samples, and the scan goes on");
    if (d_options.search.center_hz) {
        if (control.now() != controller::state::sweeping && d_dwell_s >= d_next_levels_s)
            show_levels();
    } else if (!control.lock() && !control.is_over() && control.rounds() == 0 &&
               std::exchange(d_step_ppm, control.assumed_ppm()) !=
                   control.assumed_ppm()) {
        tell("no cell yet: sweeping again for a crystal error near " +
             ppm_text(d_step_ppm, 0));
    }
    if (scan.elapsed_s() >= d_next_progress_s) {
        d_next_progress_s = scan.elapsed_s() + 0.05;
        show_progress(scan);
    }
}

void scan_report::show_progress(const scanner& scan)
{
    const controller& control = scan.control();
    std::optional<double> done;
    if (d_duration_s)
        done = scan.elapsed_s() / *d_duration_s;
    if (!d_options.search.center_hz && !d_options.goes_round)
        done = std::max(done.value_or(0), control.share_swept());
    const std::string activity =
        std::string(control.is_over() ? "watching" : state_name(control.now())) + " at " +
        fixed_text(*control.current().search.center_hz / 1e6, 1) + " MHz, " +
        count_text(length(scan.heard()), "cell") +
        (d_options.goes_round ? ", round " + std::to_string(control.rounds() + 1) : "");
    d_progress.show(activity, done);

    // A log has no progress line.
    const int tenths = static_cast<int>(10 * done.value_or(0));
    if (std::exchange(d_tenths_told, tenths) < tenths && tenths < 10 && d_is_long &&
        ::isatty(STDERR_FILENO) != 1)
        tell(std::to_string(10 * tenths) + " %, about " +
             fixed_text(d_progress.left_s(*done), 0) + " s left: " + activity);
}

void scan_report::show_levels()
{
    d_next_levels_s = std::floor(d_dwell_s) + 1;
    const std::vector<cell> lately = std::exchange(d_lately, {}).strongest_first();
    std::vector<std::string> levels;
    for (const cell& record : lately)
        if (std::none_of(lately.begin(), lately.end(), [&](const cell& other) {
                return other.standard == record.standard &&
                       other.last_seen_s > record.last_seen_s + longest_unseen_s;
            }))
            levels.push_back(cell_phrase(record) + ": " +
                             fixed_text(record.power_dbfs, 1) + " dBFS");
    tell(fixed_text(d_dwell_s, 1) +
         " s: " + (levels.empty() ? "no cell" : join(levels, "; ")));
}

void scan_report::tell_narrow(const heard_cells& cells) const
{
    double needed = 0;
    long count = 0;
    std::set<std::string> ways;
    for (const heard_cell& each : cells)
        if (const double rate = operator_rate_of(each.record);
            !each.record.mcc && rate > d_options.max_rate) {
            needed = std::max(needed, rate);
            ++count;
            ways.merge(narrower_ways(each.record, d_options.max_rate));
        }
    if (count > 0)
        tell("the operator of " + count_text(count, "cell") + " cannot be read at " +
             quantity_text(d_options.max_rate, "S/s") + ": SIB1 needs " +
             quantity_text(needed, "S/s"));
    for (const std::string& way : ways)
        if (!d_options.search.center_hz) // where every standard is searched anyway
            tell(way);
}

void scan_report::conclude(const live_scan& live)
{
    const scanner& scan = live.scan();
    for (const heard_cell& each : scan.dropped())
        tell("left out " + cell_phrase(each.record) +
             ": a second look did not bear it out, so it may be an alias");
    for (const heard_cell& each : scan.heard())
        if (each.trust == standing::suspect)
            tell("left out " + cell_phrase(each.record) + ": it needed a second look");
    if (const std::string line = left_out_text(scan.coverage()); !line.empty())
        tell(line);
    for (const carrier_group& range : scan.control().unreached())
        tell("skipped " + range_text(range) + ": the radio cannot tune there");
    const heard_cells& cells = scan.heard();
    tell_narrow(cells);
    if (d_options.wanted && scan.cells().empty())
        tell(std::string(scan.control().is_over() ? "no service: " : "") + "no cell of " +
             plmn_text(*d_options.wanted) + " among " +
             count_text(length(cells), "cell"));
    else if (cells.empty())
        tell(scan.control().is_over() ? "no service: no cells found" : "no cells found");
    if (cells.empty())
        for (const std::string& line : scan.diagnosis())
            tell(line);

    std::vector<std::string> totals{ fixed_text(scan.elapsed_s(), 2) +
                                     " s of radio time" };
    if (live.overflows() > 0)
        totals.push_back(count_text(live.overflows(), "overflow"));
    if (const auto error = crystal_error_of(cells))
        totals.push_back("crystal error " + ppm_text(error->ppm, 2));
    tell(join(totals));
}

} // namespace gr::cellsync::app
