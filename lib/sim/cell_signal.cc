// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/cell_signal.h"

#include "core/iq_swap.h"
#include "dsp/kernels.h"
#include "standards/list.h"
#include "support/limits.h"

namespace gr::cellsync {

namespace {

constexpr double usual_carrier_hz = 2e9; // for Doppler, when the scene names no frequency

// The receiver's filter is flat to this share of the rate either side, and 0.1 further
// down.
constexpr double flat_share = 0.45;
constexpr double transition_share = 0.1;

constexpr std::size_t samples_per_gain = 128; // of a level that changes

std::unique_ptr<transmitter>
transmitter_for(const scene_cell& sent, const viewpoint& view, std::uint64_t seed)
{
    if (sent.recorded)
        return std::make_unique<recorded_signal>(*sent.recorded);
    cell record = sent.record;
    if (!record.frequency_hz && view.center_hz) // a cell may announce its band
        record.frequency_hz = *view.center_hz + spectrum_sense(record) * record.offset_hz;
    const standard& kind = find_standard(sent.record.standard);
    transmitter_options options = sent.options;
    options.insert(kind.default_options.begin(), kind.default_options.end());
    return kind.make_transmitter({ record, options, seed });
}

double seen_offset_hz(const scene& whole,
                      const cell& record,
                      const viewpoint& view,
                      double stretch)
{
    if (!record.frequency_hz)
        return require_range(
            "offset_hz", record.offset_hz, -highest_center_hz, highest_center_hz);
    if (!view.center_hz)
        throw std::invalid_argument(
            "it has a frequency_hz, so the centre frequency is needed");
    require_range("frequency_hz", *record.frequency_hz, 0.0, highest_center_hz);
    const double offset_hz =
        *record.frequency_hz / stretch - *view.center_hz - whole.lo_error_hz;
    return spectrum_sense(record) * offset_hz;
}

} // namespace

cell_signal::cell_signal(const scene& whole, int index, const viewpoint& view)
    : d_gains(whole.cells[index].gains),
      d_sample_rate(view.sample_rate),
      d_next_sample(view.first_sample)
{
    const scene_cell& sent = whole.cells[index];
    const cell& record = sent.record;
    dsp::random source(view.seed, index + 1);
    d_transmitter = transmitter_for(sent, view, source.bits());
    d_conjugate = record.iq_swapped.value_or(false);
    d_amplitude = static_cast<float>(std::sqrt(
        dsp::from_db(require_range("power_dbfs", record.power_dbfs, -300.0, 300.0))));
    d_on_sample = record.first_seen_s * view.sample_rate;
    d_off_sample = record.last_seen_s * view.sample_rate;

    const double stretch =
        1 + 1e-6 * require_range("clock_ppm",
                                 record.clock_ppm.value_or(whole.clock_ppm),
                                 -widest_clock_ppm,
                                 widest_clock_ppm);
    const double offset_hz = seen_offset_hz(whole, record, view, stretch);
    const fading_profile& profile = find_fading_profile(sent.fading);
    const double doppler_hz =
        require_range("doppler_hz",
                      sent.doppler_hz.value_or(profile.doppler_hz(
                          record.frequency_hz.value_or(usual_carrier_hz))),
                      0.0,
                      20e3);

    // Begin a frame early, so that the filters have settled.
    const double rate_hz = d_transmitter->rate_hz() / stretch; // in the receiver's hertz
    const double step = rate_hz / view.sample_rate;
    const double frame_s = d_transmitter->frame_s();
    const double frame_samples = std::round(d_transmitter->rate_hz() * frame_s);
    const double first =
        (static_cast<double>(view.first_sample) -
         view.oversampling *
             require_range("frame_start", record.frame_start, -1e12, 1e12)) *
        step;
    d_next_frame = static_cast<std::int64_t>(std::floor(first / frame_samples)) - 1;
    double start = first - static_cast<double>(d_next_frame) * frame_samples;
    if (!profile.paths.empty()) {
        const fading_channel::config settings{
            d_transmitter->rate_hz(),
            doppler_hz,
            static_cast<double>(d_next_frame) * frame_s,
            find_standard(record.standard).low_chip_rate
        };
        for (int antenna = 0; antenna < d_transmitter->antennas(); ++antenna)
            d_channels.emplace_back(profile, settings, source);
        start += fading_channel::latency;
    }

    // The part of the cell that the receiver's band holds is centred, filtered and put
    // back.
    const double half_width_hz = d_transmitter->bandwidth_hz() / 2;
    const double low_hz =
        std::max(-half_width_hz, -flat_share * view.sample_rate - offset_hz);
    const double high_hz =
        std::min(half_width_hz, flat_share * view.sample_rate - offset_hz);
    if (high_hz <= low_hz)
        return;
    const double middle_hz = (low_hz + high_hz) / 2;
    const double passband = (high_hz - middle_hz) / rate_hz;
    d_centring_turns = -middle_hz / rate_hz;
    d_placing_turns = (offset_hz + middle_hz) / view.sample_rate;
    d_resampler.emplace(dsp::resampler::config{
        step, passband, passband + transition_share * std::min(1.0, 1 / step), start });
}

void cell_signal::render_frame(scratch& memory)
{
    const std::size_t size =
        std::lround(d_transmitter->rate_hz() * d_transmitter->frame_s());
    const auto frame = memory.room<sample, cell_signal>(size);
    const auto one_antenna = memory.room<sample, transmitter>(size);
    std::fill(frame.begin(), frame.end(), 0);
    for (int antenna = 0; antenna < d_transmitter->antennas(); ++antenna) {
        d_transmitter->render(d_next_frame, antenna, one_antenna);
        if (d_channels.empty())
            dsp::add_scaled(one_antenna, 1, frame.data());
        else
            d_channels[antenna].add(one_antenna, frame);
    }
    if (d_conjugate)
        conjugate(frame);
    dsp::rotate(frame,
                d_centring_turns * static_cast<double>(d_next_frame * length(frame)),
                d_centring_turns,
                frame.data());

    const std::size_t waiting = d_ready.size();
    d_resampler->push(frame, d_ready);
    const auto fresh = span<sample>(d_ready).from(waiting);
    dsp::rotate(fresh,
                d_placing_turns *
                    (static_cast<double>(d_next_sample) + static_cast<double>(waiting)),
                d_placing_turns,
                fresh.data());
    ++d_next_frame;
}

float cell_signal::amplitude_at(std::int64_t position) const
{
    if (d_gains.empty())
        return d_amplitude;
    const double time_s = static_cast<double>(position) / d_sample_rate;
    const auto next =
        std::partition_point(d_gains.begin(), d_gains.end(), [&](const gain_point& each) {
            return each.time_s <= time_s;
        });
    const gain_point& from = next == d_gains.begin() ? *next : *(next - 1);
    double gain_db = from.gain_db;
    if (next != d_gains.begin() && next != d_gains.end())
        gain_db += (next->gain_db - from.gain_db) * (time_s - from.time_s) /
                   (next->time_s - from.time_s);
    return d_amplitude * static_cast<float>(std::sqrt(dsp::from_db(gain_db)));
}

void cell_signal::add_to(span<sample> total, scratch& memory)
{
    while (d_ready.size() < total.size())
        render_frame(memory);
    const auto index_of = [&](double position) {
        return static_cast<std::size_t>(std::clamp<double>(
            std::ceil(position) - static_cast<double>(d_next_sample), 0, length(total)));
    };
    const std::size_t first = index_of(d_on_sample);
    const std::size_t end = std::max(first, index_of(d_off_sample));
    const std::size_t step = d_gains.empty() ? total.size() : samples_per_gain;
    for (std::size_t at = first; at < end; at += step)
        dsp::add_scaled({ d_ready.data() + at, std::min(step, end - at) },
                        amplitude_at(d_next_sample + static_cast<std::int64_t>(at)),
                        total.data() + at);
    d_ready.erase(d_ready.begin(), d_ready.begin() + length(total));
    d_next_sample += length(total);
}

} // namespace gr::cellsync
