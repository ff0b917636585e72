// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/sch/frame_clock.h"

#include "standards/gsm/frame.h"

namespace gr::cellsync::gsm {

namespace {

constexpr double ppm_per_slope = 1e6 / frame_samples;
constexpr int longest_fit_frames = 8 * multiframe;
constexpr double wander_ppm = 0.5; // of a cheap crystal in that time

// Paths that fade move the timing smoothly, which a short fit cannot tell from drift.
constexpr int short_fit_frames = 2 * multiframe;
constexpr double path_wander_bits = 0.1;

} // namespace

frame_clock::frame_clock(std::int64_t frame, double position, double max_clock_ppm)
    : d_frame(frame),
      d_position(position),
      d_error_ppm(std::max(max_clock_ppm, wander_ppm))
{
}

double frame_clock::expected_position(std::int64_t frame) const
{
    return d_position +
           static_cast<double>(frame - d_frame) * frame_samples * (1 + d_ppm * 1e-6);
}

void frame_clock::add(std::int64_t frame, double position, double weight)
{
    if (!(weight > 0))
        return;
    const timing latest{ static_cast<double>(frame - d_frame),
                         position - expected_position(frame),
                         weight };
    const bool is_last = d_timings.empty() || latest.frame > d_timings.back().frame;
    d_timings.insert(is_last ? d_timings.end() : d_timings.begin(), latest);
    d_fit.add(latest.frame, latest.late, weight);
    d_trust = 1 / (1 + std::pow(fit_error_ppm() / d_error_ppm, 2));
}

void frame_clock::age(std::int64_t frame)
{
    if (frame - d_frame < longest_fit_frames)
        return;
    frame_clock fresh(frame, position_of(frame), std::hypot(error_ppm(), wander_ppm));
    fresh.d_ppm = ppm();
    *this = fresh;
}

/// A few lost samples move the timing in one step, which a line takes for drift. This is
/// the part of the slope that is owed to the step that fits best.
double frame_clock::slope_of_likeliest_step() const
{
    double weight = 0;
    double middle = 0;
    for (const timing& each : d_timings) {
        weight += each.weight;
        middle += (each.frame - middle) * each.weight / weight;
    }
    double spread = 0;
    for (const timing& each : d_timings)
        spread += each.weight * (each.frame - middle) * (each.frame - middle);

    timing before{}; // sums, about the line
    double best_gain = 0;
    double slope = 0;
    for (int count = 1; count < length(d_timings); ++count) {
        const timing& each = d_timings[count - 1];
        before.frame += each.weight * (each.frame - middle);
        before.late += each.weight * (each.late - d_fit.at(each.frame));
        before.weight += each.weight;
        const double unlike_line = before.weight * (1 - before.weight / weight) -
                                   before.frame * before.frame / spread;
        const double step = before.late / unlike_line;
        if (unlike_line > 0 && step * before.late > best_gain) {
            best_gain = step * before.late;
            slope = step * before.frame / spread;
        }
    }
    return slope;
}

double frame_clock::fit_error_ppm() const
{
    if (std::isinf(d_fit.slope_error()))
        return d_fit.slope_error();
    const double frames = d_timings.back().frame - d_timings.front().frame;
    const double unseen_bits = frames < short_fit_frames ? path_wander_bits : 0;
    return ppm_per_slope * std::hypot(d_fit.slope_error(),
                                      slope_of_likeliest_step() / 2,
                                      unseen_bits * samples_per_bit / frames);
}

double frame_clock::position_of(std::int64_t frame) const
{
    const double by_slope =
        d_fit.at(static_cast<double>(frame - d_frame)) - d_fit.mean_y();
    return expected_position(frame) + d_fit.mean_y() + d_trust * by_slope;
}

std::int64_t frame_clock::frame_from(double position) const
{
    return d_frame + std::llround(std::ceil((position - position_of(d_frame)) /
                                            (frame_samples * (1 + ppm() * 1e-6))));
}

double frame_clock::ppm() const
{
    return d_ppm + d_trust * d_fit.slope() * ppm_per_slope;
}

double frame_clock::error_ppm() const { return d_error_ppm * std::sqrt(1 - d_trust); }

} // namespace gr::cellsync::gsm
