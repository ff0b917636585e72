// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results.h"
#include "scan_recorder.h"
#include "scan_report.h"

namespace gr::cellsync::app {

/// Passes what a scan hears on to its results, its report and its recorder.
class scan_outputs
{
public:
    scan_outputs(results& out,
                 scan_report& report,
                 std::optional<scan_recorder>& recorder);

    scanner::listeners listeners();

    /// Call it after each step of the scan.
    void keep_up(const live_scan& live);

private:
    void take_dwell(const scanner::capture& dwell);
    void take_sighting(const cell& sighting);

    results& d_out;
    scan_report& d_report;
    std::optional<scan_recorder>& d_recorder;
    double d_settled_s = 0;
};

} // namespace gr::cellsync::app
