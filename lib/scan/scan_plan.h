// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"
#include "search/cells/channel_plan.h"

#include <gr_cellsync/search.h>

namespace gr::cellsync {

/// What a scan is to cover: `bands`, or `from_hz` to `to_hz`, or `search.center_hz`.
struct scan_options {
    search_options search; ///< its `max_clock_ppm` is what the searcher covers at once
    std::string bands;     ///< "all", or each as STANDARD:BAND, separated by commas
    std::optional<double> from_hz;
    std::optional<double> to_hz;

    std::optional<plmn> wanted;    ///< the scan ends at its first cell
    double ppm = 0;                ///< the crystal error to try first
    double max_ppm = 360;          ///< how far from that the steps go
    std::optional<double> dwell_s; ///< at each tuning; by default one dwell of the search
    bool goes_round = false;       ///< it never ends, and keeps the known cells current

    double max_rate = 0;          ///< to which the rate may be raised
    bool may_change_rate = false; ///< for a second look at a cell that may be an alias
    /// The ranges that the radio claims, to which "all" keeps; none if that is not known.
    std::vector<std::pair<double, double>> reach_hz;
};

/// The share of the sample rate that a radio passes without loss.
constexpr double usable_share = 0.9;

/// The rate for a standard that is too wide for the usual one, if the radio has it.
constexpr double widest_sweep_rate = 30.72e6;

/// Neighbouring carriers that one tuning covers.
struct carrier_group {
    std::string standard; ///< names, separated by commas
    double low_hz;
    double high_hz;
    double dwell_s; ///< the longest of its standards'
    double step_hz; ///< of the raster; `low_hz` and `high_hz` lie between its points
    double sample_rate;

    double center_hz() const { return (low_hz + high_hz) / 2; }
};

struct scan_plan {
    std::vector<carrier_group> carriers;
    std::multimap<std::string, int> bands; ///< those asked for, by standard
    std::vector<std::string> notes;        ///< a line for each standard that was skipped
};

/// As "791 MHz to 820.9 MHz": the first and the last of its carriers.
std::string range_text(const carrier_group& group);

/// Those that touch or overlap as one, lowest first.
std::vector<carrier_group> joined(std::vector<carrier_group> groups);

/// How long a radio must stay at one tuning to miss no cell of the standard.
double listening_time_s(const standard& searched);

/// The rate that a sweep for the standard runs at.
double sweep_rate(const standard& searched, const scan_options& options);

/// The width of its widest signal that can be searched at that rate.
double searched_width_hz(const standard& searched, double sample_rate);

/// The groups that cover every carrier that would overlap one at `frequency_hz`.
std::vector<carrier_group>
groups_around(const standard& searched, double frequency_hz, double sample_rate);

/// Throws std::invalid_argument for options that cannot be met.
scan_plan plan_scan(const scan_options& options);

} // namespace gr::cellsync
