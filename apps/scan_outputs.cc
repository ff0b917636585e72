// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan_outputs.h"

namespace gr::cellsync::app {

scan_outputs::scan_outputs(results& out,
                           scan_report& report,
                           std::optional<scan_recorder>& recorder)
    : d_out(out), d_report(report), d_recorder(recorder)
{
    out.show_sightings();
    out.surveyor().use_clock();
}

scanner::listeners scan_outputs::listeners()
{
    return { [this](const cell& update) { d_out.update(update); },
             [this](const scanner::capture& dwell) { take_dwell(dwell); },
             [this](const cell& sighting) { take_sighting(sighting); } };
}

void scan_outputs::keep_up(const live_scan& live)
{
    d_out.surveyor().advance(live.arrived_s());
    if (const double settled_s = live.scan().settled_s(); settled_s > d_settled_s)
        d_out.settle(d_settled_s = settled_s);
    d_report.show(live);
}

void scan_outputs::take_dwell(const scanner::capture& dwell)
{
    if (!dwell.follows_last)
        d_out.surveyor().listen(dwell.search);
    if (d_recorder)
        d_recorder->write(dwell, d_out.surveyor().at(dwell.start_s));
    d_report.take_dwell(dwell);
}

void scan_outputs::take_sighting(const cell& sighting)
{
    // One that has waited for a second look may be too late for its interval.
    if (sighting.last_seen_s >= d_settled_s)
        d_out.surveyor().hear(sighting);
    d_report.take_sighting(sighting);
}

} // namespace gr::cellsync::app
