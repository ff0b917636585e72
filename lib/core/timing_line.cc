// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/timing_line.h"

#include "dsp/line_fit.h"
#include "dsp/maths.h"

#include <algorithm>
#include <numeric>

namespace gr::cellsync {

namespace {

constexpr int most_steps = 3;
constexpr int least_freedom = 3;

// What a step takes from the scatter, in variances of a burst. A false step only costs
// precision, so less will do to allow for one than to tell the user of it.
constexpr double likely_step_gain = 10;
constexpr double certain_step_gain = 40;

// A level that varies by 1 dB rms goes with about half of the most, which is the delay
// spread of a town.
constexpr double wander_per_neper_s = 1.5e-6;
constexpr double most_wander_s = 0.75e-6;
constexpr double least_slow_share = 0.1; // few bursts cannot rule out so much

/// Weighted sums over some bursts.
struct burst_sums {
    double weight = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
};

/// Lines through the pieces between some cuts.
struct cut_line {
    std::vector<int> cuts; ///< the first burst of each piece, and the end
    double slope = 0;
    double spread = 0; ///< of the times, within their pieces
    double scatter = 0;
    double variance = 0; ///< of a burst of weight 1

    int freedom() const { return cuts.back() - length(cuts); }
    double gain_over(const cut_line& plainer) const
    {
        return (plainer.scatter - scatter) / variance;
    }
};

class line_cutter
{
public:
    line_cutter(span<const burst_timing> bursts, double unit_variance)
        : d_unit_variance(unit_variance), d_sums(1)
    {
        for (const auto& [x, y, w] : bursts) {
            const burst_sums last = d_sums.back();
            d_sums.push_back({ last.weight + w,
                               last.x + w * x,
                               last.y + w * y,
                               last.xx + w * x * x,
                               last.xy + w * x * y,
                               last.yy + w * y * y });
        }
    }

    burst_timing middle(int first, int end) const
    {
        const double weight = d_sums[end].weight - d_sums[first].weight;
        return { (d_sums[end].x - d_sums[first].x) / weight,
                 (d_sums[end].y - d_sums[first].y) / weight,
                 weight };
    }

    void fit(cut_line& line) const
    {
        double xx = d_sums.back().xx;
        double xy = d_sums.back().xy;
        double yy = d_sums.back().yy;
        for (int index = 1; index < length(line.cuts); ++index) {
            const auto [x, y, w] = middle(line.cuts[index - 1], line.cuts[index]);
            xx -= w * x * x;
            xy -= w * x * y;
            yy -= w * y * y;
        }
        line.spread = xx;
        line.slope = line.freedom() >= 0 && xx > 0 ? xy / xx : 0;
        line.scatter = std::max(yy - line.slope * xy, 1e-12 * d_sums.back().yy);
        line.variance =
            std::max(line.scatter / std::max(line.freedom(), 1), d_unit_variance);
    }

    /// With the one more cut that fits best.
    cut_line cut_again(const cut_line& line) const
    {
        cut_line best;
        cut_line trial;
        for (int index = 1; index < length(line.cuts); ++index)
            for (int cut = line.cuts[index - 1] + 1; cut < line.cuts[index]; ++cut) {
                trial.cuts = line.cuts;
                trial.cuts.insert(trial.cuts.begin() + index, cut);
                fit(trial);
                if (best.cuts.empty() || trial.scatter < best.scatter)
                    best = trial;
            }
        return best;
    }

    /// From the piece before the cut with this index to the one after it.
    double step_at(const cut_line& line, int index) const
    {
        const burst_timing before = middle(line.cuts[index - 1], line.cuts[index]);
        const burst_timing after = middle(line.cuts[index], line.cuts[index + 1]);
        return after.late - before.late - line.slope * (after.time - before.time);
    }

    double smallest_step(const cut_line& line) const
    {
        double least = HUGE_VAL;
        for (int index = 1; index + 1 < length(line.cuts); ++index)
            least = std::min(least, std::abs(step_at(line, index)));
        return least;
    }

private:
    double d_unit_variance;
    std::vector<burst_sums> d_sums; ///< of the bursts before each
};

/// The bursts that come earliest after the one before them, as the usual change from one
/// to the next has it; the clearest first. Cutting where it fits best misses steps that
/// undo the drift, as the teeth of a saw do.
std::vector<int> sharpest_steps(span<const burst_timing> bursts)
{
    buffer<float> slopes;
    for (int index = 1; index < length(bursts); ++index)
        slopes.push_back(
            static_cast<float>((bursts[index].late - bursts[index - 1].late) /
                               (bursts[index].time - bursts[index - 1].time)));
    const double usual = dsp::median_in_place(slopes);
    const auto step = [&](int index) {
        const burst_timing& before = bursts[index - 1];
        const burst_timing& after = bursts[index];
        return (after.late - before.late - usual * (after.time - before.time)) /
               std::sqrt(1 / before.weight + 1 / after.weight);
    };
    std::vector<int> order(slopes.size());
    std::iota(order.begin(), order.end(), 1);
    const auto end = order.begin() + std::min(most_steps + 1, length(order));
    std::partial_sort(
        order.begin(), end, order.end(), [&](int a, int b) { return step(a) < step(b); });
    order.erase(end, order.end());
    return order;
}

/// The best that are found with no step, with one, and so on.
std::vector<cut_line> lines_through(span<const burst_timing> bursts,
                                    const line_cutter& cutter)
{
    cut_line sawn{ { 0, length(bursts) } };
    cutter.fit(sawn);
    std::vector<cut_line> lines{ sawn };
    if (sawn.freedom() < least_freedom)
        return lines;
    for (const int cut : sharpest_steps(bursts)) {
        sawn.cuts.insert(std::upper_bound(sawn.cuts.begin(), sawn.cuts.end(), cut), cut);
        cutter.fit(sawn);
        const cut_line again = cutter.cut_again(lines.back());
        lines.push_back(sawn.scatter < again.scatter ? sawn : again);
        if (sawn.freedom() < least_freedom)
            break;
    }
    return lines;
}

} // namespace

timing_line::timing_line(span<const burst_timing> bursts,
                         double step_floor,
                         double unit_variance)
{
    if (bursts.empty())
        return;
    const line_cutter cutter(bursts, unit_variance);
    const std::vector<cut_line> lines = lines_through(bursts, cutter);

    // One step hides behind another, so the most that pass count.
    int steps = std::max(0, length(lines) - 2);
    while (steps > 0 && !(lines[steps].gain_over(lines[steps - 1]) > likely_step_gain &&
                          cutter.smallest_step(lines[steps]) > step_floor))
        --steps;
    const cut_line& line = lines[steps];
    d_slope = line.slope;
    if (line.freedom() >= least_freedom && line.spread > 0) {
        const bool may_have_fewer =
            steps > 0 && line.gain_over(lines[steps - 1]) < certain_step_gain;
        d_slope_error =
            std::hypot(std::sqrt(line.variance / line.spread),
                       (lines[steps + 1].slope - line.slope) / 2,
                       may_have_fewer ? (lines[steps - 1].slope - line.slope) / 2 : 0);
    }

    bool only_earlier = true;
    for (int index = 0; index <= steps; ++index) {
        d_pieces.push_back({ bursts[line.cuts[index]].time,
                             cutter.middle(line.cuts[index], line.cuts[index + 1]) });
        only_earlier = only_earlier && (index == 0 || cutter.step_at(line, index) < 0);
    }
    if (steps > 0 && only_earlier && line.gain_over(lines.front()) > certain_step_gain)
        d_last_jump = d_pieces.back().first_time;
}

burst_timing timing_line::middle_near(double time) const
{
    burst_timing middle{};
    for (const piece& each : d_pieces)
        if (each.first_time <= time || &each == &d_pieces.front())
            middle = each.middle;
    return middle;
}

double fading_wander_s(span<const double> powers)
{
    // Quick fading shows in the scatter, and averages out. What counts is the part of the
    // level's variance that lasts from one burst to the next.
    dsp::line_fit levels;
    double quick = 0;
    for (int index = 0; index < length(powers); ++index) {
        levels.add(0, std::log(powers[index]), 1);
        if (index > 0)
            quick += std::pow(std::log(powers[index] / powers[index - 1]), 2) / 2;
    }
    const double slow =
        std::max(levels.scatter() - quick, least_slow_share * levels.scatter());
    return std::min(most_wander_s, wander_per_neper_s * std::sqrt(slow / length(powers)));
}

} // namespace gr::cellsync
