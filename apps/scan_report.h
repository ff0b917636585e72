// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "progress.h"
#include "scan/scanner.h"

namespace gr::cellsync::app {

/// What a scan says on stderr, besides its cells.
class scan_report
{
public:
    /// `duration_s` is the limit of the radio's time, if there is one.
    scan_report(scan_options options, std::optional<double> duration_s);

    /// The progress line, and a line for each step of crystal error.
    void show(const scanner& scan);

    /// At one centre, a line of levels for each second.
    void show_levels(const scanner::capture& dwell);

    void count_overflow();

    /// What was skipped, why there is no cell or no operator, and the crystal's error.
    void conclude(const scanner& scan);

private:
    void tell_narrow(const heard_cells& cells) const;

    scan_options d_options;
    std::optional<double> d_duration_s;
    progress d_progress;
    double d_step_ppm;
    double d_next_levels_s = 0;
    long d_overflows = 0;
};

} // namespace gr::cellsync::app
