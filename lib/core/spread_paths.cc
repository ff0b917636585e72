// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/spread_paths.h"

#include "dsp/line_fit.h"
#include "dsp/maths.h"

namespace gr::cellsync {

spread_drift drift_of_spread_paths(span<const float> rows, const ridge_rows& part)
{
    constexpr int width = 2 * spread_reach + 1;
    constexpr float floor_over_median = 3; // of noise and sidelobes
    buffer<float> values(rows.begin(), rows.end());
    const float floor = floor_over_median * dsp::median_in_place(values);

    dsp::line_fit centre;
    for (int row = part.first; row < part.end; ++row) {
        double total = 0;
        double moment = 0;
        for (int column = 0; column < width; ++column) {
            // Amplitudes, so that the weaker paths steady it.
            const double height =
                std::sqrt(std::max(0.0F, rows[row * width + column] - floor));
            total += height;
            moment += column * height;
        }
        if (total > 0)
            centre.add(row, moment / total, total);
    }
    return { centre.slope(), widened(centre.slope_error(), part.freedom()) };
}

} // namespace gr::cellsync
