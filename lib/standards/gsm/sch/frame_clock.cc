// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/sch/frame_clock.h"

#include "standards/gsm/frame.h"

namespace gr::cellsync::gsm {

namespace {

constexpr double ppm_per_slope = 1e6 / frame_samples;
constexpr int longest_fit_frames = 8 * multiframe;
constexpr double wander_ppm = 0.5; // of a cheap crystal in that time

// Paths that fade move the timing smoothly, and a few lost samples move it in one step.
// Neither shows fully in the scatter of a short fit.
constexpr int short_fit_frames = 2 * multiframe;
constexpr double path_wander_bits = 0.1;
constexpr double scatter_factor = 2;

} // namespace

frame_clock::frame_clock(std::int64_t frame, double position, double max_clock_ppm)
    : d_frame(frame),
      d_position(position),
      d_error_ppm(std::max(max_clock_ppm, wander_ppm)),
      d_first_frame(frame),
      d_last_frame(frame)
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
    d_fit.add(static_cast<double>(frame - d_frame),
              position - expected_position(frame),
              weight);
    d_first_frame = std::min(d_first_frame, frame);
    d_last_frame = std::max(d_last_frame, frame);
}

void frame_clock::age(std::int64_t frame)
{
    if (frame - d_first_frame < longest_fit_frames)
        return;
    frame_clock fresh(frame, position_of(frame), std::hypot(error_ppm(), wander_ppm));
    fresh.d_ppm = ppm();
    *this = fresh;
}

double frame_clock::fit_error_ppm() const
{
    const auto frames = std::max<std::int64_t>(1, d_last_frame - d_first_frame);
    const double unseen_bits = frames < short_fit_frames ? path_wander_bits : 0;
    return std::hypot(scatter_factor * d_fit.slope_error() * ppm_per_slope,
                      1e6 * unseen_bits / static_cast<double>(frames * frame_bits));
}

double frame_clock::trust_in_fit() const
{
    return 1 / (1 + std::pow(fit_error_ppm() / d_error_ppm, 2));
}

double frame_clock::position_of(std::int64_t frame) const
{
    const double by_slope =
        d_fit.at(static_cast<double>(frame - d_frame)) - d_fit.mean_y();
    return expected_position(frame) + d_fit.mean_y() + trust_in_fit() * by_slope;
}

std::int64_t frame_clock::frame_from(double position) const
{
    return d_frame + std::llround(std::ceil((position - position_of(d_frame)) /
                                            (frame_samples * (1 + ppm() * 1e-6))));
}

double frame_clock::ppm() const
{
    return d_ppm + trust_in_fit() * d_fit.slope() * ppm_per_slope;
}

double frame_clock::error_ppm() const
{
    return d_error_ppm * std::sqrt(1 - trust_in_fit());
}

} // namespace gr::cellsync::gsm
