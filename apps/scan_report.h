// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "progress.h"
#include "scan/live_scan.h"
#include "search/cells/latest_cells.h"

namespace gr::cellsync::app {

/// What a scan says on stderr, besides its cells.
class scan_report
{
public:
    /// `duration_s` is the limit of the radio's time, if there is one.
    scan_report(scan_options options, std::optional<double> duration_s);

    /// What is skipped, and how much there is to do if that is much.
    void begin(const scanner& scan);

    /// The progress, a line for each step of crystal error, and at one centre a line of
    /// levels for each second.
    void show(const live_scan& live);

    void take_dwell(const scanner::capture& dwell) { d_dwell_s = dwell.start_s; }
    void take_sighting(const cell& sighting) { d_lately.update(sighting); }

    /// What was skipped, why there is no cell or no operator, and the crystal's error.
    void conclude(const live_scan& live);

private:
    void show_progress(const scanner& scan);
    void show_levels();
    void tell_narrow(const heard_cells& cells) const;

    scan_options d_options;
    std::optional<double> d_duration_s;
    progress d_progress;
    double d_step_ppm;
    bool d_is_long = false;
    int d_tenths_told = 0;
    double d_next_progress_s = 0;
    double d_dwell_s = -1;
    double d_next_levels_s = 0;
    latest_cells d_lately; ///< sighted since the last line of levels
    bool d_told_overflow = false;
};

} // namespace gr::cellsync::app
