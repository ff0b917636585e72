// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/scan_plan.h"

namespace gr::cellsync {

/// The controller's table of carriers: which groups of it are still to be searched.
class sweep
{
public:
    /// `cover_ppm` is how far the crystal's error may lie from what a search assumed.
    sweep(const std::vector<carrier_group>& groups, double cover_ppm);

    void add(const std::vector<carrier_group>& groups);

    /// The first group that has not been searched at an error near `assumed_ppm`, or
    /// null.
    const carrier_group* next(double assumed_ppm);

    /// These are about that group. One searched with the error locked is never due again.
    void mark_searched(double assumed_ppm, bool is_locked);
    void mark_unreachable();

    /// Nothing is due from now on.
    void close();

    /// All that is within reach is due again. Returns how many groups that is.
    int reopen();

    /// From 0 to 1.
    double share_done(double assumed_ppm) const;

    /// With those that touch or overlap joined.
    std::vector<carrier_group> unreached() const;

private:
    struct row {
        carrier_group group;
        std::optional<double> searched_at_ppm = {};
        bool is_final = false;
        bool is_unreachable = false;
    };

    bool is_due(const row& each, double assumed_ppm) const;
    void halve_at_edge_of_reach();

    std::vector<row> d_rows;
    double d_cover_ppm;
    std::size_t d_index = 0;
};

} // namespace gr::cellsync
