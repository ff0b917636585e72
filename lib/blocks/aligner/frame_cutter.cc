// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/aligner/frame_cutter.h"

#include "core/iq_swap.h"
#include "dsp/kernels.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"
#include "standards/list.h"

#include <gr_cellsync/standards.h>

namespace gr::cellsync {

namespace {

constexpr double step_s = 0.002;
constexpr double hold_s = 1;

/// In periods of the signal that is searched: more than a measurement ever errs by.
constexpr double timing_tolerance = 1.5;

/// So few that the clock's error does not add up within them.
constexpr int samples_per_instant = 32;

const standard& searched(const frame_cutter::config& settings)
{
    return find_standard(settings.search.standard, settings.search.scheme);
}

double input_samples_per_sample(const frame_cutter::config& settings)
{
    return settings.search.sample_rate * settings.frame_s / settings.frame_samples;
}

dsp::resampler::config filter_for(double step)
{
    const double narrowing = std::min(1.0, 1 / step);
    return { step,
             band_memory::passband * narrowing,
             (1 - band_memory::passband) * narrowing };
}

} // namespace

frame_cutter::frame_cutter(const config& settings, searcher::listener on_sighting)
    : d_config(settings),
      d_on_sighting(std::move(on_sighting)),
      d_rate_hz(settings.search.sample_rate),
      d_step(static_cast<std::size_t>(std::ceil(step_s * d_rate_hz))),
      d_wait((searched(settings).dwell_s() + 2 * front_end_lead_s + settings.frame_s) *
             d_rate_hz),
      d_margin(
          static_cast<int>(16 * std::max(1.0, input_samples_per_sample(settings)) + 16)),
      d_kept(std::llround(2 * d_wait + 2 * settings.frame_s * d_rate_hz + 2 * d_margin)),
      d_searcher(settings.search),
      d_conditioner(d_rate_hz),
      d_samples(d_kept),
      d_resampler(filter_for(input_samples_per_sample(settings)))
{
    d_searcher.set_sighting_listener([this](const cell& sighted) {
        if (sighted.id == d_config.id.value_or(sighted.id))
            d_sightings.push_back(sighted);
    });
}

void frame_cutter::push(span<const sample> in, std::deque<frame>& out)
{
    d_searcher.push(in.data(), in.size());
    d_work.clear();
    d_conditioner.push(in, d_work);
    d_samples.push(d_work);
    d_pushed += in.size();
    if (d_pushed % d_step == 0)
        cut(false, out);
}

void frame_cutter::flush(std::deque<frame>& out)
{
    d_searcher.flush();
    d_work.clear();
    d_conditioner.flush(d_work);
    d_samples.push(d_work);
    cut(true, out);
}

void frame_cutter::follow()
{
    const double cut_by = static_cast<double>(d_pushed) - d_wait;
    if (d_track && cut_by / d_rate_hz > d_track->latest().last_seen_s + hold_s)
        d_track.reset();

    // Two transmitters may share an id, so the timing decides between them.
    const auto distance = [&](const cell& each) {
        return d_track ? d_track->error_of(each) : -each.power_dbfs;
    };
    const cell* best = nullptr;
    for (const cell& each : d_sightings)
        if ((!d_track || same_cell(each, d_track->latest())) &&
            (best == nullptr || distance(each) < distance(*best)))
            best = &each;
    if (best == nullptr)
        return;

    if (d_track) {
        d_track->add(*best);
    } else {
        d_track.emplace(*best,
                        d_config.frame_s * d_rate_hz,
                        timing_tolerance * d_rate_hz /
                            searched(d_config).search_width_hz());
        d_cut_until = std::max(d_cut_until, best->first_seen_s * d_rate_hz);
        d_is_running = false;
    }
    d_on_sighting(*best);
}

void frame_cutter::cut(bool input_ends, std::deque<frame>& out)
{
    follow();
    d_sightings.clear();
    const auto held = static_cast<double>(d_samples.end());
    const double one_sample = input_samples_per_sample(d_config);
    while (d_track) {
        // Small corrections are spread over a frame. After a larger one, none is
        // repeated.
        const double from =
            std::max(d_cut_until, held - static_cast<double>(d_kept - d_margin));
        std::int64_t next = d_track->nearest_frame(from);
        const double slip = d_track->start_of(next) - d_cut_until;
        const bool is_contiguous =
            d_is_running && std::abs(slip) < std::max(one_sample, 1.0);
        if (d_track->start_of(next) < from - (d_is_running ? d_margin : 0.5 * one_sample))
            ++next;
        const double start = is_contiguous ? d_cut_until : d_track->start_of(next);
        const double end = d_track->start_of(next + 1);

        const double measured = d_track->latest().last_seen_s * d_rate_hz + d_margin;
        // The clock may take a second sighting, for which the first frame waits.
        const double ready = d_is_running || d_track->knows_clock()
                                 ? std::clamp(measured, held - d_wait, held - d_margin)
                                 : held - 2 * d_wait;
        if (end > (input_ends ? held + one_sample / 2 : ready))
            return;

        cell place = d_track->describe(next);
        place.frame_start = start;
        out.push_back({ place, is_contiguous, resample(start, end) });
        d_cut_until = end;
        d_is_running = true;
    }
}

buffer<sample> frame_cutter::resample(double start, double end)
{
    const auto first = static_cast<std::int64_t>(std::floor(start)) - d_margin;
    d_work.assign(static_cast<std::size_t>(end - start) + 2 * d_margin + 2, 0);
    const std::int64_t begin =
        std::max({ first, d_samples.end() - d_kept, std::int64_t{ 0 } });
    const std::int64_t count = std::min(first + length(d_work), d_samples.end()) - begin;
    d_samples.read(begin, span<sample>(d_work).part(begin - first, count));

    const double lead = start - static_cast<double>(first);
    const double turns_per_sample = -d_track->offset_hz() / d_rate_hz;
    d_turns += (start - d_cut_until) * turns_per_sample;
    dsp::rotate(
        d_work, d_turns - lead * turns_per_sample, turns_per_sample, d_work.data());
    d_turns = dsp::wrap(d_turns + (end - start) * turns_per_sample, 1.0);

    buffer<sample> samples(d_config.frame_samples);
    const double step = (end - start) / d_config.frame_samples;
    for (int done = 0; done < length(samples); done += samples_per_instant)
        d_resampler.interpolate(
            d_work,
            lead + done * step,
            span<sample>(samples).part(
                done, std::min(samples_per_instant, length(samples) - done)));
    if (d_track->latest().iq_swapped.value_or(false))
        conjugate(samples);
    return samples;
}

} // namespace gr::cellsync
