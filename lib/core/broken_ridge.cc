// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/broken_ridge.h"

#include "dsp/maths.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace gr::cellsync {

namespace {

// A row is clear from this share of the strongest on, if that also stands over the
// noise; in a weak signal, from the second share.
constexpr float least_share = 0.06F;
constexpr float weak_signal_share = 0.3F;
constexpr float noise_peak_over_median = 5;

constexpr double least_step = 0.5; // columns
constexpr double step_deviations = 4;
constexpr int fewest_rows = 6; // to know the usual change from row to row

// Fading changes a ridge gradually, and its paths take turns while both are there.
constexpr float steady_share = 0.4F;
constexpr float gone_share = 0.15F;
constexpr float least_leap = 8; // in power, over two rows
constexpr float left_behind_share = 0.7F;

struct peak {
    int row;
    double column;
    float power;
};

class ridge
{
public:
    ridge(span<const float> rows, int width) : d_rows(rows), d_width(width)
    {
        for (int row = 0; row < length(rows) / width; ++row) {
            const float* const values = &rows[row * std::size_t(width)];
            const int top = 1 + dsp::index_of_max({ values + 1, std::size_t(width - 2) });
            all.push_back(
                { row,
                  top + dsp::parabola_peak(values[top - 1], values[top], values[top + 1]),
                  values[top] });
            strongest = std::max(strongest, values[top]);
        }
        buffer<float> values(rows.begin(), rows.end());
        const float least =
            std::clamp(noise_peak_over_median * dsp::median_in_place(values),
                       least_share * strongest,
                       weak_signal_share * strongest);
        for (const peak& each : all)
            if (each.power >= least)
                clear.push_back(each);
    }

    float total_power(int first, int end) const
    {
        float total = 0;
        for (int row = first; row < end; ++row)
            total += all[row].power;
        return total;
    }

    /// Whether the path at `from` has gone by the row of `to`, and not by fading.
    bool has_moved(const peak& from, const peak& to) const
    {
        const double column = std::clamp(from.column, 0.0, d_width - 1.001);
        const float* const near =
            &d_rows[to.row * std::size_t(d_width) + std::size_t(column)];
        const double left = near[0] + (near[1] - near[0]) * (column - std::floor(column));
        return left < left_behind_share * to.power &&
               to.power > steady_share * from.power;
    }

    /// Whether most of the rows that show it are about as strong.
    bool is_steady() const
    {
        const auto faded =
            std::count_if(clear.begin(), clear.end(), [&](const peak& each) {
                return each.power < steady_share * strongest;
            });
        return 4 * faded <= length(clear);
    }

    /// Whether it is steady, and absent from two or more rows at an end.
    bool is_cut_off() const
    {
        const auto is_there = [&](const peak& each) {
            return each.power >= gone_share * strongest;
        };
        const auto first = std::find_if(all.begin(), all.end(), is_there);
        const auto end = std::find_if(all.rbegin(), all.rend(), is_there).base();
        if (end - first < 4)
            return false;
        const bool starts =
            first - all.begin() >= 2 && first[1].power > least_leap * first[-1].power;
        const bool stops =
            all.end() - end >= 2 && end[-2].power > least_leap * end->power;
        return (starts || stops) &&
               std::all_of(first + 1, end - 1, [&](const peak& each) {
                   return each.power >= steady_share * strongest;
               });
    }

    std::vector<peak> all;
    std::vector<peak> clear;
    float strongest = 0;

private:
    span<const float> d_rows;
    int d_width;
};

/// For each peak, the lasting step between those before and those after it; mostly 0.
std::vector<double> steps_across(const ridge& whole)
{
    const std::vector<peak>& peaks = whole.clear;
    const int count = length(peaks);
    std::vector<double> steps(count);
    if (count < fewest_rows)
        return steps;
    buffer<float> changes;
    for (int i = 1; i < count; ++i)
        changes.push_back(static_cast<float>((peaks[i].column - peaks[i - 1].column) /
                                             (peaks[i].row - peaks[i - 1].row)));
    const float slope = dsp::median_in_place(changes);
    for (float& change : changes)
        change = std::abs(change - slope);
    // Fading makes many small changes and a few large ones.
    std::sort(changes.begin(), changes.end());
    const double deviation = whole.is_steady() ? changes[changes.size() / 2] / 0.67
                                               : changes[3 * changes.size() / 4] / 1.15;
    const double limit = std::max(least_step, step_deviations * deviation);

    for (int i = 1; i < count - 1; ++i) {
        double lowest = std::numeric_limits<double>::infinity();
        double highest = -lowest;
        for (const int before : { std::max(0, i - 2), i - 1 })
            for (const int after : { i + 1, std::min(count - 1, i + 2) }) {
                const double step =
                    peaks[after].column - peaks[before].column -
                    double{ slope } * (peaks[after].row - peaks[before].row);
                lowest = std::min(lowest, step);
                highest = std::max(highest, step);
            }
        steps[i] = lowest > limit ? lowest : highest < -limit ? highest : 0;
    }
    return steps;
}

} // namespace

double widened(double slope_error, double freedom)
{
    if (freedom < 3)
        return std::numeric_limits<double>::infinity();
    // Within a fifth of Student's quantile over the normal one.
    return slope_error * (1 + 2.7 / freedom + std::pow(7.5 / freedom, 2));
}

ridge_part unbroken_part(span<const float> rows, int width)
{
    if (rows.empty())
        return {};
    const ridge whole(rows, width);
    const std::vector<peak>& clear = whole.clear;
    const int count = length(whole.all);
    ridge_part best;
    best.end = count;
    if (clear.empty())
        return best;

    // The row that holds a step belongs to neither side.
    const std::vector<double> steps = steps_across(whole);
    bool has_step = false;
    bool follows_step = false;
    float most = -1;
    for (int first = 0, end = 0; first < length(clear); first = end + 1) {
        for (end = first; end < length(clear) && steps[end] == 0;)
            ++end;
        if (end < length(clear) && steps[end] < 0) // lost samples make a signal early
            has_step = has_step || (whole.has_moved(clear[end - 1], clear[end + 1]) &&
                                    whole.has_moved(clear[end + 1], clear[end - 1]));
        if (end == first)
            continue;
        const ridge_rows part{ clear[first].row, clear[end - 1].row + 1, end - first };
        best.pieces.push_back(part);
        if (const float power = whole.total_power(part.first, part.end); power > most) {
            most = power;
            static_cast<ridge_rows&>(best) = part;
            follows_step = first > 0;
        }
    }

    constexpr float absent_share = 0.01F;
    const bool jumps = has_step && whole.is_steady();
    const bool is_cut_off = whole.is_cut_off();
    best.breaks = jumps || is_cut_off;
    best.begins_late =
        best.first > 0 && (best.breaks || follows_step ||
                           whole.all.front().power < absent_share * whole.strongest);
    const float early = whole.total_power(0, count / 2);
    const float late = whole.total_power(count - count / 2, count);
    best.lasts = !is_cut_off &&
                 (jumps || std::min(early, late) > steady_share * std::max(early, late));
    return best;
}

} // namespace gr::cellsync
