// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/heard_cell.h"
#include "scan/scan_plan.h"

namespace gr::cellsync {

/// Where the radio is to be, and what to search for there.
struct visit {
    search_options search; ///< its centre and rate are what the radio is asked for
    double dwell_s = 0;
    heard_cells rejected; ///< other operators' cells, whose timings are to be excluded

    bool is_brief = false;        ///< it is known to end with its first dwell
    bool is_centred = false;      ///< on carriers that are known to have cells
    bool checks_suspects = false; ///< at another rate than usual, if the radio has one

    bool covers(const heard_cell& heard) const;
};

/// Turns the places that a scan wants to search into visits.
class visit_maker
{
public:
    /// `assumed_ppm` is the crystal error to allow for: the `lock`'s, if there is one.
    visit_maker(const scan_options& options,
                double assumed_ppm,
                std::optional<crystal_error> lock)
        : d_options(options), d_assumed_ppm(assumed_ppm), d_lock(lock)
    {
    }

    visit to_group(const carrier_group& group) const;

    /// To the carriers from `low_hz` to `high_hz` on the dial, at `least_rate` or more.
    visit to_carriers(const standard& kind,
                      double low_hz,
                      double high_hz,
                      double least_rate) const;

    /// To a carrier, at a rate at which an alias would lie elsewhere.
    visit to_suspect(const standard& kind, double seen_hz) const;

    /// How far apart the carriers of one visit may lie. It keeps them so near the centre
    /// that a radio's filter has removed most of what could alias there.
    double widest_span_hz(const standard& kind) const;

private:
    visit blank() const;

    const scan_options& d_options;
    double d_assumed_ppm;
    std::optional<crystal_error> d_lock;
};

} // namespace gr::cellsync
