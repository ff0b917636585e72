// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/fading.h"

#include "dsp/kernels.h"
#include "support/choice.h"

namespace gr::cellsync {

namespace {

constexpr int scatterers_per_path = 16;
constexpr double hold_turns = 0.004; // of the highest Doppler frequency

const std::vector<fading_profile>& profiles()
{
    static const std::vector<fading_profile> all{
        { "none", 0, {} },
        { "flat", 3, { { 0, 0, 0 } } },
        // TS 25.101 B.2.2, and TS 25.102 B.2.2 for 1.28 Mchip/s
        { "case1", 3, { { 0, 0, 0 }, { 976, 2928, -10 } } },
        { "case2", 3, { { 0, 0, 0 }, { 976, 2928, 0 }, { 20000, 12000, 0 } } },
        { "case3",
          120,
          { { 0, 0, 0 }, { 260, 781, -3 }, { 521, 1563, -6 }, { 781, 2344, -9 } } },
    };
    return all;
}

} // namespace

double fading_profile::doppler_hz(double carrier_hz) const
{
    constexpr double light_speed_kmh = 299792458 * 3.6;
    return carrier_hz * speed_kmh / light_speed_kmh;
}

const fading_profile& find_fading_profile(const std::string& name)
{
    std::vector<std::string> names;
    for (const fading_profile& each : profiles())
        names.push_back(each.name);
    return profiles()[require_choice("fading", name, names)];
}

fading_channel::fading_channel(const fading_profile& profile,
                               const config& settings,
                               dsp::random& source)
    : d_hold_samples(static_cast<std::size_t>(
          std::clamp(hold_turns * settings.rate_hz / settings.doppler_hz, 1.0, 4096.0))),
      d_position(settings.start_s * settings.rate_hz)
{
    double total_power = 0;
    for (const auto& each : profile.paths)
        total_power += dsp::from_db(each.power_db);

    for (const auto& each : profile.paths) {
        // Whole samples of delay are silence at the start; the filter takes back the
        // excess.
        const double delay_ns =
            settings.low_chip_rate ? each.low_chip_rate_delay_ns : each.delay_ns;
        const double delay = latency + delay_ns * 1e-9 * settings.rate_hz;
        const double whole = std::ceil(delay);
        const double power =
            dsp::from_db(each.power_db) / total_power / scatterers_per_path;
        path next{ static_cast<float>(std::sqrt(power)),
                   {},
                   dsp::resampler({ 1, 0.45, 0.55, whole - delay }),
                   buffer<sample>(static_cast<std::size_t>(whole)) };
        for (int index = 0; index < scatterers_per_path; ++index) {
            const double angle = pi * (index + source.uniform()) / scatterers_per_path;
            next.scatterers.push_back(
                { settings.doppler_hz * std::cos(angle) / settings.rate_hz,
                  source.uniform() });
        }
        d_paths.push_back(std::move(next));
    }
}

void fading_channel::add(span<const sample> in, span<sample> total)
{
    for (path& each : d_paths) {
        each.fractional_delay.push(in, each.delayed);
        for (std::size_t first = 0; first < in.size(); first += d_hold_samples) {
            sample gain = 0;
            for (const scatterer& ray : each.scatterers)
                gain += dsp::phasor(ray.first_turns +
                                    ray.turns_per_sample *
                                        (d_position + static_cast<double>(first)));
            dsp::add_scaled(
                { &each.delayed[first], std::min(d_hold_samples, in.size() - first) },
                gain * each.amplitude,
                &total[first]);
        }
        each.delayed.erase(each.delayed.begin(), each.delayed.begin() + length(in));
    }
    d_position += length(in);
}

} // namespace gr::cellsync
