// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan_report.h"

#include "core/plmn.h"
#include "results.h"
#include "support/text.h"

namespace gr::cellsync::app {

namespace {

std::string count_text(long count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string ppm_text(double ppm, int decimals)
{
    const std::string digits = fixed_text(ppm, decimals);
    return (digits.front() == '-' ? "" : "+") + digits + " ppm";
}

} // namespace

scan_report::scan_report(scan_options options, std::optional<double> duration_s)
    : d_options(std::move(options)), d_duration_s(duration_s), d_step_ppm(d_options.ppm)
{
}

void scan_report::show(const scanner& scan)
{
    const controller& control = scan.control();
    const bool sweeps = !d_options.search.center_hz;
    if (sweeps && !control.lock() && !control.is_over() &&
        std::exchange(d_step_ppm, control.assumed_ppm()) != control.assumed_ppm())
        tell("no cell yet: sweeping again for a crystal error near " +
             ppm_text(d_step_ppm, 0));

    std::optional<double> done;
    if (d_duration_s)
        done = scan.elapsed_s() / *d_duration_s;
    if (sweeps)
        done = std::max(done.value_or(0), control.share_swept());
    d_progress.show(
        std::string(control.is_over() ? "watching" : state_name(control.now())) + " at " +
            fixed_text(*control.current().search.center_hz / 1e6, 1) + " MHz, " +
            count_text(length(scan.heard()), "cell"),
        done);
}

void scan_report::show_levels(const scanner::capture& dwell)
{
    if (!d_options.search.center_hz || dwell.start_s < d_next_levels_s)
        return;
    d_next_levels_s = std::floor(dwell.start_s) + 1;
    // The scan's own records hold means over all of its time.
    std::vector<std::string> levels;
    search_options plain = dwell.search;
    plain.hints = {};
    for (const cell& record : search(dwell.samples.data(), dwell.samples.size(), plain))
        if (!d_options.wanted || belongs_to(record, *d_options.wanted))
            levels.push_back(cell_phrase(record) + ": " +
                             fixed_text(record.power_dbfs, 1) + " dBFS");
    tell(fixed_text(dwell.start_s, 1) +
         " s: " + (levels.empty() ? "no cell" : join(levels, "; ")));
}

void scan_report::count_overflow()
{
    if (d_overflows++ == 0)
        tell("overflow: the radio has dropped samples, and the scan goes on");
}

void scan_report::tell_narrow(const heard_cells& cells) const
{
    double needed = 0;
    long count = 0;
    for (const heard_cell& each : cells)
        if (const double rate = operator_rate_of(each.record);
            !each.record.mcc && rate > d_options.max_rate) {
            needed = std::max(needed, rate);
            ++count;
        }
    if (count > 0)
        tell("the operator of " + count_text(count, "cell") + " cannot be read at " +
             quantity_text(d_options.max_rate, "S/s") + ": SIB1 needs " +
             quantity_text(needed, "S/s"));
}

void scan_report::conclude(const scanner& scan)
{
    for (const carrier_group& range : scan.control().unreached())
        tell("skipped " + range_text(range) + ": the radio cannot tune there");
    const heard_cells cells = scan.heard();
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
    if (d_overflows > 0)
        totals.push_back(count_text(d_overflows, "overflow"));
    if (const auto error = crystal_error_of(cells))
        totals.push_back("crystal error " + ppm_text(error->ppm, 1));
    tell(join(totals));
}

} // namespace gr::cellsync::app
