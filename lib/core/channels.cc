// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/channels.h"

#include <cmath>

namespace gr::cellsync {

std::vector<double> carrier_raster::points(double low_hz, double high_hz) const
{
    if (uneven_points)
        return uneven_points(low_hz, high_hz);
    std::vector<double> found;
    for (auto index = std::llround(std::ceil(low_hz / step_hz));
         static_cast<double>(index) * step_hz <= high_hz;
         ++index)
        found.push_back(static_cast<double>(index) * step_hz);
    return found;
}

std::optional<double> carrier_raster::nearest(double frequency_hz) const
{
    std::optional<double> best;
    for (const double point_hz : points(frequency_hz - step_hz, frequency_hz + step_hz))
        if (!best || std::abs(point_hz - frequency_hz) < std::abs(*best - frequency_hz))
            best = point_hz;
    return best;
}

} // namespace gr::cellsync
