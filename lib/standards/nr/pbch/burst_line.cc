// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/burst_line.h"

#include "core/timing_line.h"
#include "dsp/line_fit.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync::nr {

namespace {

// Two bursts lie on a line whatever was lost between them, and so do three after two
// equal losses.
constexpr int proving_bursts = 4;
constexpr double scatter_sigmas = 5;       // noise exceeds it in 1 of 400 lines of four
constexpr double harmless_error_ppm = 0.3; // a step then bends the line by under 2 ppm
constexpr double longest_silence_s = 2e-3 * longest_period_ms;

} // namespace

std::optional<measured_drift>
burst_line::add(span<const heard_block> own, const dwell& input, double rate_hz)
{
    const double half_frame = half_frame_s * rate_hz;
    const double first = input.global(own[0].place.position);
    while (!d_arrivals.empty() && d_arrivals.back().position > first - half_frame / 2)
        d_arrivals.pop_back(); // heard again
    if (own[0].index != d_index ||
        (!d_arrivals.empty() &&
         first - d_arrivals.back().position > longest_silence_s * rate_hz))
        d_arrivals.clear();
    d_index = own[0].index;
    for (const heard_block& block : own)
        d_arrivals.push_back({ input.global(block.place.position),
                               block.timing_error,
                               block.rsrp * input.input_power });
    const int count = std::min(length(d_arrivals), std::max(length(own), proving_bursts));
    d_arrivals.erase(d_arrivals.begin(), d_arrivals.end() - count);

    dsp::line_fit line;
    dsp::line_fit spread; // of the times, about their mean
    std::vector<double> powers;
    double widest_error = 0;
    for (const arrival& each : d_arrivals) {
        const double apart = each.position - first;
        const double nominal = half_frame * std::round(apart / half_frame);
        line.add(nominal, apart - nominal, std::pow(each.error, -2));
        spread.add(0, nominal, std::pow(each.error, -2));
        powers.push_back(each.power);
        widest_error = std::max(widest_error, each.error);
    }
    if (!(spread.scatter() > 0))
        return std::nullopt;
    const int freedom = count - 2;
    const double excess = freedom > 0 ? std::max(1.0, line.scatter() / freedom) : 1;
    // In fading, a burst that one path dominates looks exact, whichever path that is.
    const double wander = std::min(2 * widest_error, fading_wander_s(powers) * rate_hz);
    const double extent = d_arrivals.back().position - d_arrivals.front().position;
    const estimate ppm{ 1e6 * line.slope(),
                        1e6 * std::hypot(std::sqrt(excess / spread.scatter()),
                                         wander / extent) };
    if (count < proving_bursts)
        return measured_drift{ ppm, false };
    const bool is_straight = excess < 1 + scatter_sigmas * std::sqrt(2.0 / freedom);
    return measured_drift{ ppm, is_straight || ppm.error < harmless_error_ppm };
}

burst_breaks breaks_in(span<const heard_block> own, const dwell& input, double rate_hz)
{
    constexpr double clear_snr = 10;
    constexpr double steady_ratio = 1.25;
    constexpr double least_step_s = 0.5e-6;
    const auto is_steady = [&](const heard_block& each) {
        return each.rsrp > clear_snr * each.noise &&
               each.rsrp < steady_ratio * own[0].rsrp &&
               own[0].rsrp < steady_ratio * each.rsrp;
    };
    if (own.size() < 2 || !std::all_of(own.begin(), own.end(), is_steady))
        return {};

    const double half_frame = half_frame_s * rate_hz;
    std::vector<double> strides; // the samples of a half-frame, from burst to burst
    int period = own[1].half_frame - own[0].half_frame;
    for (int index = 1; index < length(own); ++index) {
        const int apart = own[index].half_frame - own[index - 1].half_frame;
        strides.push_back((own[index].place.position - own[index - 1].place.position) /
                          apart);
        period = std::min(period, apart);
    }
    std::sort(strides.begin(), strides.end());
    const double room = (period + 0.2) * half_frame; // for one more whole block
    return { (strides[strides.size() / 2] - strides[0]) * period > least_step_s * rate_hz,
             own[0].place.position > room ||
                 own[own.size() - 1].place.position + room < length(input.samples) };
}

} // namespace gr::cellsync::nr
