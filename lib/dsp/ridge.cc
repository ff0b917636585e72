// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/ridge.h"

#include "dsp/maths.h"

namespace gr::cellsync::dsp {

line_fit
follow_ridge(span<const float> rows, span<const double> positions, int most_columns)
{
    constexpr int margin = 2; // for the peak beside the line, and its parabola
    const int count = length(positions);
    const int width = length(rows) / count;
    const double extent = std::max(1.0, positions[count - 1] - positions[0]);
    const auto step_at = [&](int row, int rise) {
        return row * width +
               round_to_int(rise * (positions[row] - positions[0]) / extent);
    };

    int best_start = width / 2;
    int best_rise = 0;
    float most = 0;
    buffer<float> totals; // one short row
    const int steepest = std::min(most_columns, width - 2 * margin - 1);
    for (int rise = -steepest; rise <= steepest; ++rise) {
        const int lowest = margin + std::max(0, -rise);
        totals.assign(width - 2 * margin - std::abs(rise), 0);
        for (int row = 0; row < count; ++row) {
            const float* const values = &rows[lowest + step_at(row, rise)];
            for (int start = 0; start < length(totals); ++start)
                totals[start] += values[start];
        }
        if (const int top = index_of_max(totals); totals[top] > most) {
            most = totals[top];
            best_start = lowest + top;
            best_rise = rise;
        }
    }

    line_fit line;
    for (int row = 0; row < count; ++row) {
        const int near = best_start + step_at(row, best_rise) - 1;
        const int peak = near + index_of_max(rows.part(near, 3));
        line.add(positions[row],
                 peak - row * width +
                     parabola_peak(rows[peak - 1], rows[peak], rows[peak + 1]),
                 rows[peak]);
    }
    return line;
}

} // namespace gr::cellsync::dsp
