// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npss/npss_track.h"

#include "dsp/line_fit.h"
#include "dsp/thresholds.h"
#include "standards/nbiot/signals.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr double remembered_frames = 64;
constexpr double offset_memory = 0.7; // from one dwell to the next
constexpr double false_follow_probability = 1e-3;

// A frame that matches so much worse than the dwell's best may show only a sidelobe.
constexpr double least_weight_share = 0.15;

// The NPSS is a square of elements. These are of a side, counted from its middle.
constexpr int side = npss_subcarriers;
constexpr int middle = side / 2;
constexpr double mean_square_index = (side * side - 1) / 12.0;
static_assert(side == sync_symbols);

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
    measure(input, reader);
    adopt(0);
    d_arrivals.clear(); // they were measured from too far off
    d_offset_weight = 0;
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
    subframe_grid grid;
    const auto held = frames.frames_with(npss_subframe, input.samples.size());
    for (int frame = held.first; frame < held.end; ++frame) {
        reader.read(frame * subframes + npss_subframe, control_symbols, grid);
        const frame_match match(grid);
        const double share = std::min(match.share(), 0.999);
        if (!(share > 0))
            continue;
        ++d_latest.frames;
        d_latest.score += dsp::match_score(share, side * side);
        d_latest.power += match.energy * share / (side * side * held.size());

        const double weight = share / (1 - share);
        const double delay = -fft_size * match.slope_turns(match.across);
        d_fresh.push_back({ skipped + frame,
                            d_start + (skipped + frame) * frame_length + delay,
                            weight });
        d_offset_error_hz += weight * symbol_rate_hz * match.slope_turns(match.along);
        d_fresh_weight += weight;
    }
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
        if (each.weight >= least_weight_share * best_weight &&
            (d_arrivals.empty() || each.frame > d_arrivals.back().frame))
            d_arrivals.push_back(each);
    while (d_arrivals.back().frame - d_arrivals.front().frame >= remembered_frames)
        d_arrivals.pop_front();
    d_latest.timing_jumps = forget_before_jump();

    // The NPSS shows the timing of the frame's middle, where a wrong slope costs least.
    constexpr double npss_frames = (npss_subframe + 0.6) / subframes;
    const double last = d_arrivals.back().frame;
    dsp::line_fit lateness;
    dsp::line_fit centre;
    for (const arrival& each : d_arrivals) {
        lateness.add(each.frame - last,
                     each.position - d_start - each.frame * frame_samples,
                     each.weight);
        centre.add(0, each.frame - last, each.weight);
    }
    const double drift =
        d_arrivals.size() > 1
            ? std::clamp(lateness.slope() / frame_samples, -d_max_drift, d_max_drift)
            : d_stretch - 1;
    d_start += last * frame_samples + lateness.mean_y() -
               centre.mean_y() * drift * frame_samples;
    const double moved = (d_stretch - 1 - drift) * npss_frames * frame_samples;
    d_start += moved;
    d_stretch = 1 + drift;
    for (arrival& each : d_arrivals) {
        each.frame -= last;
        each.position += moved;
    }

    const double error_ppm = 1e6 * lateness.slope_error() / frame_samples;
    const bool is_measured =
        error_ppm < default_max_clock_ppm / 4 && std::abs(drift) < d_max_drift;
    d_clock_error_ppm = is_measured ? std::optional(error_ppm) : std::nullopt;
}

/// A few lost samples would pass for drift. They show as two lines that fit far better
/// than one, and than noise can explain.
bool npss_track::forget_before_jump()
{
    constexpr double unit_variance = // of an arrival of weight 1, in samples
        fft_size * fft_size / (8 * pi * pi * side * side * mean_square_index);
    constexpr double least_gain = 30 * unit_variance;
    constexpr double least_ratio = 10;
    constexpr double least_step = 1.5; // fading moves the timing by less
    const int count = length(d_arrivals);
    const auto fit = [&](int first, int end) {
        dsp::line_fit line;
        for (int index = first; index < end; ++index) {
            const arrival& each = d_arrivals[index];
            line.add(each.frame,
                     each.position - d_start - each.frame * frame_samples * d_stretch,
                     each.weight);
        }
        return line;
    };
    const double straight = fit(0, count).scatter();
    double least = std::min(straight / least_ratio, straight - least_gain);
    int jump = 0;
    for (int first = std::max(1, count - length(d_fresh)); count > 5 && first < count;
         ++first) {
        const dsp::line_fit before = fit(0, first);
        const dsp::line_fit after = fit(first, count);
        const double frame = d_arrivals[first].frame;
        if (before.scatter() + after.scatter() < least &&
            std::abs(after.at(frame) - before.at(frame)) > least_step) {
            least = before.scatter() + after.scatter();
            jump = first;
        }
    }
    d_arrivals.erase(d_arrivals.begin(), d_arrivals.begin() + jump);
    return jump > 0;
}

} // namespace gr::cellsync::nbiot
