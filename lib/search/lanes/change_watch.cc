// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/change_watch.h"

#include "dsp/maths.h"

#include <numeric>

namespace gr::cellsync {

namespace {

// A false alarm costs only a search.
constexpr double rise_false_alarm = 0.1;
constexpr double reshape_false_alarm = 1e-3;

// In nepers of power: 0.4 dB over a signal's width, or 1.3 dB either way in one step.
constexpr float great_rise = 0.1F;
constexpr float great_step = 0.3F;

constexpr float deviations_per_median_distance = 1.48F;
constexpr double least_power = 1e-60;

/// The greatest of so many normal values passes it with less than that probability.
double threshold_for(double false_alarm, double values)
{
    return std::sqrt(2 * std::log(std::max(1.0, values) / false_alarm));
}

} // namespace

void change_watch::take(const band_levels& dwell)
{
    const int steps = length(dwell.energies);
    if (dwell.duration_s == 0)
        return;
    d_steps.resize(steps);
    d_windows.resize(steps);
    std::vector<double> levels(steps);
    for (int step = 0; step < steps; ++step)
        levels[step] = std::log(dwell.energies[step] / dwell.duration_s + least_power);

    const double step_hz = d_rate_hz / steps;
    const double noise_deviation = 1 / std::sqrt(step_hz * dwell.duration_s);
    const auto reach = static_cast<int>(d_width_hz / step_hz / 2);
    for (int step = 0; step < steps; ++step) {
        const int first = std::max(0, step - reach);
        const int count = std::min(steps, step + reach + 1) - first;
        const auto window = span<const double>(levels).part(first, count);
        note(d_steps[step], levels[step], noise_deviation);
        note(d_windows[step],
             std::accumulate(window.begin(), window.end(), 0.0) / count,
             noise_deviation / std::sqrt(count));
    }
    ++d_dwells;
}

/// Traffic varies more than noise does. Medians keep one loud dwell from hiding the next.
void change_watch::note(history& place, double level, double least_deviation) const
{
    const auto count = static_cast<int>(std::min<std::int64_t>(d_dwells, remembered));
    if (count > 0) {
        std::array<float, remembered> copy = place.levels;
        const auto earlier = span<float>(copy).first(count);
        const float usual = dsp::median_in_place(earlier);
        for (float& each : earlier)
            each = std::abs(each - usual);
        const double spread =
            count < fewest_for_a_spread
                ? 0
                : deviations_per_median_distance * dsp::median_in_place(earlier);
        // The spread and the usual level have errors of their own.
        const double deviation = std::max(spread * (1 + 2.0 / count), least_deviation) *
                                 std::sqrt(1 + 1.0 / count);
        place.rise = static_cast<float>(level - usual);
        place.score = static_cast<float>(place.rise / deviation);
    }
    place.levels[d_dwells % remembered] = static_cast<float>(level);
}

change change_watch::between(double low_hz, double high_hz) const
{
    if (d_dwells < 2)
        return change::great;
    const auto part_of = [&](const std::vector<history>& places, double margin_hz) {
        const auto step_at = [&](double offset_hz) {
            const double step =
                std::floor((offset_hz / d_rate_hz + 0.5) * length(places));
            return std::clamp(static_cast<int>(step), 0, length(places) - 1);
        };
        const int first = step_at(low_hz - margin_hz);
        return span<const history>(places).part(first,
                                                step_at(high_hz + margin_hz) + 1 - first);
    };
    const double risen =
        threshold_for(rise_false_alarm, 1 + (high_hz - low_hz) / d_width_hz);
    change found = change::none;
    for (const history& window : part_of(d_windows, 0))
        if (window.score > risen)
            found = std::max(found,
                             window.rise > great_rise ? change::great : change::slight);

    // One signal may also have taken the place of another.
    const auto steps = part_of(d_steps, d_width_hz / 2);
    const double reshaped = threshold_for(reshape_false_alarm, length(steps));
    for (const history& step : steps)
        if (std::abs(step.score) > reshaped && std::abs(step.rise) > great_step)
            return change::great;
    return found;
}

} // namespace gr::cellsync
