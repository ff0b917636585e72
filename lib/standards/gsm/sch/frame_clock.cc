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
constexpr double least_wander_bits = 0.03;
constexpr double least_step_bits = 0.3;

} // namespace

frame_clock::frame_clock(std::int64_t frame, double position, double max_clock_ppm)
    : d_frame(frame),
      d_position(position),
      d_prior_error_ppm(std::max(max_clock_ppm, wander_ppm)),
      d_error_ppm(d_prior_error_ppm)
{
}

double frame_clock::expected_position(std::int64_t frame) const
{
    return d_position +
           static_cast<double>(frame - d_frame) * frame_samples * (1 + d_ppm * 1e-6);
}

void frame_clock::add(std::int64_t frame, const burst_arrival& burst)
{
    if (!(burst.weight > 0))
        return;
    const burst_timing latest{ static_cast<double>(frame - d_frame),
                               burst.position - expected_position(frame),
                               burst.weight };
    const bool is_last = d_timings.empty() || latest.time > d_timings.back().time;
    d_timings.insert(is_last ? d_timings.end() : d_timings.begin(), latest);
    d_powers.insert(is_last ? d_powers.end() : d_powers.begin(), burst.power);
    d_fit = timing_line(d_timings, least_step_bits * samples_per_bit);

    // A clock beyond what was expected must not be drawn towards that.
    const double fit_ppm = fit_error_ppm();
    const double prior_ppm =
        std::max(d_prior_error_ppm, std::abs(d_fit.slope()) * ppm_per_slope - fit_ppm);
    d_trust = 1 / (1 + std::pow(fit_ppm / prior_ppm, 2));
    d_error_ppm = prior_ppm * std::sqrt(1 - d_trust);
}

void frame_clock::age(std::int64_t frame)
{
    if (frame - d_frame < longest_fit_frames)
        return;
    frame_clock fresh(frame, position_of(frame), std::hypot(error_ppm(), wander_ppm));
    fresh.d_ppm = ppm();
    *this = fresh;
}

double frame_clock::fit_error_ppm() const
{
    if (std::isinf(d_fit.slope_error()))
        return d_fit.slope_error();
    const double frames = d_timings.back().time - d_timings.front().time;
    const double unseen_bits =
        frames < short_fit_frames
            ? std::hypot(least_wander_bits, fading_wander_s(d_powers) * bit_rate_hz)
            : 0;
    return ppm_per_slope *
           std::hypot(d_fit.slope_error(), unseen_bits * samples_per_bit / frames);
}

double frame_clock::position_of(std::int64_t frame) const
{
    const auto time = static_cast<double>(frame - d_frame);
    const burst_timing middle = d_fit.middle_near(time);
    return expected_position(frame) + middle.late +
           d_trust * d_fit.slope() * (time - middle.time);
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

bool frame_clock::jumps_from(std::int64_t frame) const
{
    return d_fit.jumps_from(static_cast<double>(frame - d_frame));
}

} // namespace gr::cellsync::gsm
