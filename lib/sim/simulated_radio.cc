// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated_radio.h"

#include "support/choice.h"
#include "support/limits.h"

#include <array>
#include <utility>

namespace gr::cellsync {

namespace {

using quirks = simulated_radio::quirks;

constexpr double overflow_loss_s = 0.0137; // no whole number of any frame or slot

struct argument {
    const char* name;
    double quirks::*member;
    double low;
    double high;
};

constexpr std::array<argument, 13> known_arguments{ {
    { "min_hz", &quirks::min_hz, 0, highest_center_hz },
    { "max_hz", &quirks::max_hz, 0, highest_center_hz },
    { "gap_from_hz", &quirks::gap_from_hz, 0, highest_center_hz },
    { "gap_to_hz", &quirks::gap_to_hz, 0, highest_center_hz },
    { "tuning_step_hz", &quirks::tuning_step_hz, 1, 1e6 },
    { "master_clock_hz", &quirks::master_clock_hz, 1e6, 1e10 },
    { "queue_s", &quirks::queue_s, 0, 2 },
    { "overflow_every_s", &quirks::overflow_every_s, 1e-3, longest_duration_s },
    { "stall_after_s", &quirks::stall_after_s, 0, longest_duration_s },
    { "unplug_after_s", &quirks::unplug_after_s, 0, longest_duration_s },
    { "num_recv_frames", &quirks::num_recv_frames, 1, 1e6 },
    { "realtime", &quirks::realtime, 0, 1 },
    { "seed", &quirks::seed, 0, 1e9 },
} };

} // namespace

quirks quirks::parse(const std::map<std::string, std::string>& arguments)
{
    std::vector<std::string> names;
    for (const argument& each : known_arguments)
        names.emplace_back(each.name);
    const auto like = arguments.find("like");
    quirks parsed{ like != arguments.end() ? radio_model::named(like->second)
                                           : radio_model{} };
    for (const auto& [name, text] : arguments) {
        if (name == "like")
            continue;
        const argument& known = known_arguments[require_choice(
            "besides scene, like and log, an argument", name, names)];
        const auto value = parse_quantity(text);
        if (!value)
            throw std::invalid_argument(name + " must be a number, not " +
                                        in_quotes(text));
        parsed.*known.member = require_range(name, *value, known.low, known.high);
    }
    require_range("max_hz", parsed.max_hz, parsed.min_hz, highest_center_hz);
    return parsed;
}

simulated_radio::simulated_radio(scene played, const quirks& settings)
    : d_scene(std::move(played)),
      d_quirks(settings),
      d_sample_rate(std::min(
          2.4e6,
          require_range("max_rate", highest_rate(), lowest_rate, highest_sample_rate))),
      d_center_hz(settings.min_hz),
      d_gain_db(model().unity_gain_db),
      d_antenna(model().antennas.front()),
      d_next_overflow_s(settings.overflow_every_s)
{
    const scene_renderer trial(d_scene, { d_sample_rate, d_center_hz });
}

void simulated_radio::set_sample_rate(double sample_rate)
{
    require_range("the sample rate", sample_rate, lowest_rate, highest_rate());
    const auto& listed = model().listed_rates;
    if (model().takes_only_listed &&
        std::count(listed.begin(), listed.end(), sample_rate) == 0)
        throw std::invalid_argument("it has no rate of " +
                                    quantity_text(sample_rate, "S/s"));
    if (const double clock_hz = d_quirks.master_clock_hz; clock_hz > 0)
        sample_rate = clock_hz / std::max(1.0, std::floor(clock_hz / sample_rate));
    d_next_sample = std::llround(now_s() * sample_rate);
    d_sample_rate = sample_rate;
    start();
}

void simulated_radio::tune(double center_hz)
{
    require_range("the frequency", center_hz, d_quirks.min_hz, d_quirks.max_hz);
    if (center_hz > d_quirks.gap_from_hz && center_hz < d_quirks.gap_to_hz)
        throw std::invalid_argument("the tuner does not lock at " +
                                    quantity_text(center_hz, "Hz"));
    d_center_hz =
        std::round(center_hz / d_quirks.tuning_step_hz) * d_quirks.tuning_step_hz;
    d_queued = static_cast<std::size_t>(d_quirks.queue_s * d_sample_rate);
    d_stale = d_queued + model().buffer_samples;
}

void simulated_radio::set_antenna(const std::string& name)
{
    d_antenna = model().antennas[require_choice("the antenna", name, model().antennas)];
    d_renderer.reset();
}

double simulated_radio::longest_absence_s() const
{
    const double buffers =
        d_quirks.num_recv_frames > 0 ? d_quirks.num_recv_frames : model().buffers;
    return buffers > 0 ? buffers * double(model().buffer_samples) / d_sample_rate : never;
}

void simulated_radio::start()
{
    d_renderer.reset();
    d_queued = d_stale = 0;
    d_lost_s = 0;
}

simulated_radio::delivery simulated_radio::read(span<sample> out, bool waits)
{
    if (now_s() >= d_quirks.unplug_after_s)
        return { event::unplugged };
    if (now_s() >= d_quirks.stall_after_s)
        return { event::stalled };
    if (!waits && model().heeds_timeout && d_queued == 0)
        return { event::nothing_yet };
    if (now_s() >= d_next_overflow_s) {
        lose(overflow_loss_s);
        d_next_overflow_s = now_s() + d_lost_s + d_quirks.overflow_every_s;
    }
    if (d_lost_s > 0) {
        d_next_sample += std::llround(std::exchange(d_lost_s, 0) * d_sample_rate);
        d_renderer.reset();
        if (model().reports_overflow)
            return { event::overflow };
    }

    if (d_stale == 0 && std::exchange(d_rendered_hz, d_center_hz) != d_center_hz)
        d_renderer.reset();
    if (!d_renderer)
        d_renderer.emplace(through_antenna(),
                           viewpoint{ d_sample_rate,
                                      d_rendered_hz,
                                      static_cast<std::uint64_t>(d_quirks.seed),
                                      d_next_sample });
    const std::size_t ready = d_queued > 0  ? d_queued
                              : d_stale > 0 ? d_stale
                                            : out.size();
    out = out.first(std::min({ out.size(), ready, model().buffer_samples }));
    d_renderer->render(out);
    digitise(out);

    const delivery done{ event::samples, out.size(), now_s() };
    d_queued -= std::min(d_queued, out.size());
    d_stale -= std::min(d_stale, out.size());
    d_next_sample += length(out);
    lose(std::max(0.0, length(out) * (1 / model().carried_rate - 1 / d_sample_rate)));
    return done;
}

scene simulated_radio::through_antenna() const
{
    scene received = d_scene;
    for (scene_cell& each : received.cells)
        each.record.power_dbfs -= radio_model::antenna_loss_db(d_antenna, d_rendered_hz);
    return received;
}

/// To 8 bits. The steps lie either side of 0, as an RTL-SDR's do.
void simulated_radio::digitise(span<sample> values) const
{
    const auto gain =
        static_cast<float>(std::sqrt(dsp::from_db(d_gain_db - model().unity_gain_db)));
    const auto level = [gain](float value) {
        const auto code =
            static_cast<int>(std::clamp(128 * gain * value + 128, 0.F, 255.F));
        return (static_cast<float>(code) - 127.5F) / 128;
    };
    for (sample& value : values)
        value = { level(value.real()), level(value.imag()) };
}

} // namespace gr::cellsync
