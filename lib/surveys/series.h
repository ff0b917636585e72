// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "surveys/cell_sum.h"

#include <cstdint>
#include <set>

namespace gr::cellsync {

/// Cuts sightings into a row for each cell and interval. Intervals count from 0 s, so the
/// parts of an input give the rows of the whole.
class series
{
public:
    explicit series(double interval_s);

    void add(const cell& sighting);

    /// What comes before this moment shares no row with what comes after it.
    void cut(double at_s) { d_cuts_s.insert(at_s); }

    /// The rows of the first interval, if it ends by `seconds`, strongest first.
    std::vector<cell> take_ended(double seconds);

    double interval_s() const { return d_interval_s; }

private:
    double d_interval_s;
    std::set<double> d_cuts_s{ 0 };
    /// By their interval, and the last cut before them.
    std::map<std::pair<std::int64_t, double>, std::vector<cell_sum>> d_open;
};

} // namespace gr::cellsync
