// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/missed_drift.h"

#include "dsp/maths.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr int course_reach = 2; // columns either side: a peak, and its nearest echoes
constexpr double least_course_gain = 1.25;
constexpr double course_sigmas = 8;

} // namespace

std::optional<missed_drift> find_missed_drift(span<const float> rows, int width)
{
    const int count = length(rows) / width;
    const int middle = width / 2;
    if (count < 4)
        return std::nullopt;
    buffer<float> values(rows.begin(), rows.end());
    const double noise = dsp::median_in_place(values) / std::log(2.0);
    const auto power_at = [&](int row, int column) {
        return std::abs(column) <= middle ? rows[row * width + middle + column] - noise
                                          : 0;
    };

    missed_drift best{ 0, 0, 0 };
    for (int row = 0; row < count; ++row)
        for (int column = -course_reach; column <= course_reach; ++column)
            if (power_at(row, column) > power_at(best.row, best.column))
                best = { row, column, 0 };
    const auto power_along = [&](double columns_per_row) {
        double total = 0;
        for (int row = 0; row < count; ++row) {
            const int centre =
                best.column + dsp::round_to_int(columns_per_row * (row - best.row));
            for (int aside = -course_reach; aside <= course_reach; ++aside)
                total += power_at(row, centre + aside) *
                         (1 - std::pow(aside / (course_reach + 1.0), 2));
        }
        return total;
    };

    const double on_track = power_along(0);
    double most = on_track;
    for (int rise = -width; rise <= width; ++rise)
        if (const double power = power_along(1.0 * rise / count); power > most) {
            most = power;
            best.columns_per_row = 1.0 * rise / count;
        }
    const double deviation = noise * std::sqrt(count * (2 * course_reach + 1));
    if (most > least_course_gain * on_track &&
        most - on_track > course_sigmas * deviation)
        return best;
    return std::nullopt;
}

} // namespace gr::cellsync
