// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npss/npss_track.h"

#include "dsp/thresholds.h"
#include "standards/nbiot/signals.h"
#include "support/limits.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr double remembered_frames = 64;
constexpr double offset_memory = 0.7; // from one dwell to the next
constexpr double false_follow_probability = 1e-3;

// A frame that matches so much worse than the dwell's best may show only a sidelobe.
// No sidelobe matches that well beside a good frame, however perfect the best is.
constexpr double least_weight_share = 0.15;
constexpr double good_weight = 3;

constexpr double least_step = 1.5; // samples; fading moves the timing by less

// A clock beyond those searched takes more rounds to follow.
constexpr int most_refinements = 6;
constexpr double settled_drift = 10e-6;

// The NPSS is a square of elements. These are of a side, counted from its middle.
constexpr int side = npss_subcarriers;
constexpr int middle = side / 2;
constexpr double mean_square_index = (side * side - 1) / 12.0;
static_assert(side == sync_symbols);

/// Of the position of an arrival of weight 1, from noise alone.
constexpr double unit_variance =
    fft_size * fft_size / (8 * pi * pi * side * side * mean_square_index);

/// How one frame's elements match the NPSS.
struct frame_match {
    explicit frame_match(const subframe_grid& grid)
    {
        const auto& sent = npss_symbol();
        for (int l = 0; l < side; ++l)
            for (int k = 0; k < side; ++k) {
                const sample value = npss_cover[l] *
                                     grid[element(control_symbols + l, k)] *
                                     std::conj(sent[k]);
                total += value;
                across += static_cast<float>(k - middle) * value;
                along += static_cast<float>(l - middle) * value;
                energy += dsp::power(value);
            }
    }

    /// From a moment, the turn of phase from one element to the next, if that is small.
    double slope_turns(sample moment) const
    {
        constexpr double steepest = 0.25 / middle; // noise alone may say anything
        return std::clamp(
            (moment / total).imag() / (2 * pi * mean_square_index), -steepest, steepest);
    }

    double share() const { return dsp::power(total) / (side * side * energy); }

    sample total = 0;
    sample across = 0;
    sample along = 0;
    double energy = 0;
};

/// Whether the frames at one end match well, and those at the other hold as much energy
/// and do not: the NPSS is then still there, at another timing. Fading takes the energy
/// too.
bool slips_off(const std::vector<frame_match>& frames)
{
    constexpr int run = 2;
    const auto slips = [&](auto from, auto to) {
        return std::equal(from, from + run, to, [](const auto& good, const auto& poor) {
            constexpr double good_share = 0.75;
            constexpr double poor_share = 0.3;
            constexpr double steady_ratio = 1.4;
            return good.share() > good_share && poor.share() < poor_share &&
                   poor.energy < steady_ratio * good.energy &&
                   good.energy < steady_ratio * poor.energy;
        });
    };
    return length(frames) >= 2 * run && (slips(frames.begin(), frames.rbegin()) ||
                                         slips(frames.rbegin(), frames.begin()));
}

} // namespace

npss_track::npss_track(const dwell& input,
                       const timeline& match,
                       double max_clock_ppm,
                       subframe_reader& reader)
    : d_max_drift(1e-6 * (max_clock_ppm + 10)),
      d_start(input.global(match.frame_start)),
      d_stretch(match.stretch),
      d_offset_hz(match.offset_hz)
{
    for (int round = 0; round < most_refinements; ++round) {
        const double before = d_stretch;
        measure(input, reader);
        adopt(0);
        d_arrivals.clear(); // they were measured from too far off
        d_offset_weight = 0;
        if (!d_clock_error_ppm ||
            std::abs(d_stretch - before) < settled_drift + 1e-6 * *d_clock_error_ppm)
            break;
    }
}

bool npss_track::follow(const dwell& input, subframe_reader& reader)
{
    measure(input, reader);
    if (d_latest.frames == 0 ||
        d_latest.score <
            dsp::power_sum_threshold(d_latest.frames, false_follow_probability))
        return false;
    adopt(offset_memory);
    return true;
}

timeline npss_track::in(const dwell& input) const
{
    return { first_frame_start(input.local(d_start), frame_samples * d_stretch),
             d_stretch,
             d_offset_hz };
}

void npss_track::measure(const dwell& input, subframe_reader& reader)
{
    const double frame_length = frame_samples * d_stretch;
    const double skipped = std::round(-input.local(d_start) / frame_length);
    const timeline frames{ input.local(d_start + skipped * frame_length),
                           d_stretch,
                           d_offset_hz };
    reader.tune(input.samples, frames);

    d_latest = {};
    d_fresh.clear();
    d_offset_error_hz = d_fresh_weight = 0;
    std::vector<frame_match> matches;
    subframe_grid grid;
    const auto held = frames.frames_with(npss_subframe, input.samples.size());
    for (int frame = held.first; frame < held.end; ++frame) {
        reader.read(frame * subframes + npss_subframe, control_symbols, grid);
        const frame_match match(grid);
        const double share = std::min(match.share(), 0.999);
        if (!(share > 0))
            continue;
        ++d_latest.frames;
        matches.push_back(match);
        d_latest.score += dsp::match_score(share, side * side);
        d_latest.power += match.energy * share / (side * side * held.size());

        const double weight = share / (1 - share);
        const double delay = -fft_size * match.slope_turns(match.across);
        d_fresh.push_back({ skipped + frame,
                            d_start + (skipped + frame) * frame_length + delay,
                            weight,
                            match.energy * share * input.input_power });
        d_offset_error_hz += weight * symbol_rate_hz * match.slope_turns(match.along);
        d_fresh_weight += weight;
    }
    d_latest.timing_jumps = slips_off(matches);
}

void npss_track::adopt(double memory)
{
    if (d_fresh.empty())
        return;
    d_offset_weight = memory * d_offset_weight + d_fresh_weight;
    d_offset_hz += d_offset_error_hz / d_offset_weight;

    double best_weight = 0;
    for (const arrival& each : d_fresh)
        best_weight = std::max(best_weight, each.weight);
    for (const arrival& each : d_fresh) // dwells may overlap
        if (each.weight >= least_weight_share * std::min(best_weight, good_weight) &&
            (d_arrivals.empty() || each.frame > d_arrivals.back().frame))
            d_arrivals.push_back(each);
    while (d_arrivals.back().frame - d_arrivals.front().frame >= remembered_frames)
        d_arrivals.pop_front();
    fit_line(d_fresh.front().frame);
}

void npss_track::fit_line(double first_fresh_frame)
{
    const double last = d_arrivals.back().frame;
    std::vector<burst_timing> timings;
    std::vector<double> powers;
    for (const arrival& each : d_arrivals) {
        timings.push_back({ each.frame - last,
                            each.position - d_start - each.frame * frame_samples,
                            each.weight });
        powers.push_back(each.power);
    }
    const timing_line line(timings, least_step, unit_variance);
    d_latest.timing_jumps =
        d_latest.timing_jumps || line.jumps_from(first_fresh_frame - last);

    // A rough slope is held to the crystals that are searched.
    const double error_ppm =
        1e6 * std::hypot(line.slope_error() / frame_samples,
                         fading_wander_s(powers) * rate_hz /
                             (-timings.front().time * frame_samples));
    const bool is_measured = error_ppm < default_max_clock_ppm / 4;
    const double most = is_measured ? 1e-6 * widest_clock_ppm : d_max_drift;
    const double drift = timings.size() > 1
                             ? std::clamp(line.slope() / frame_samples, -most, most)
                             : d_stretch - 1;
    d_clock_error_ppm =
        is_measured && std::abs(drift) < most ? std::optional(error_ppm) : std::nullopt;

    // The NPSS shows the timing of the frame's middle, where a wrong slope costs least.
    constexpr double npss_frames = (npss_subframe + 0.6) / subframes;
    const burst_timing mean = line.middle_near(0);
    const double moved = (d_stretch - 1 - drift) * npss_frames * frame_samples;
    d_start += (last - mean.time * drift) * frame_samples + mean.late + moved;
    d_stretch = 1 + drift;
    for (arrival& each : d_arrivals) {
        each.frame -= last;
        each.position += moved;
    }
}

} // namespace gr::cellsync::nbiot
