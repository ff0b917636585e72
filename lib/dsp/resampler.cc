// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/resampler.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync::dsp {

namespace {

// Kaiser's design rules for 60 dB.
constexpr double kaiser_beta = 5.65;
constexpr double taps_times_transition = 3.62;

constexpr int tap_multiple = 16; // VOLK's dot product has no scalar tail then

// Rounding to one of this many instants per cycle of the band edge costs -57 dB.
constexpr double instants_per_cycle = 720;

double bessel_i0(double x)
{
    double total = 1;
    double term = 1;
    for (int k = 1; term > 1e-9 * total; ++k) {
        term *= x * x / (4.0 * k * k);
        total += term;
    }
    return total;
}

double lowpass_tap(double time, double cutoff, double half_length)
{
    const double edge = time / half_length;
    const double window =
        bessel_i0(kaiser_beta * std::sqrt(std::max(0.0, 1 - edge * edge)));
    return window *
           (time == 0 ? 2 * cutoff : std::sin(2 * pi * cutoff * time) / (pi * time));
}

int tap_count(const resampler::config& settings)
{
    const double needed = taps_times_transition / (settings.stopband - settings.passband);
    return tap_multiple * static_cast<int>(std::ceil(needed / tap_multiple));
}

} // namespace

resampler::resampler(const config& settings)
    : d_config(settings),
      d_taps(tap_count(settings)),
      d_phases(static_cast<int>(std::ceil(instants_per_cycle * settings.passband))),
      d_history(d_taps / 2 - 1),
      d_history_start(-length(d_history))
{
    const double cutoff = (settings.passband + settings.stopband) / 2;
    const double gain = 1 / bessel_i0(kaiser_beta);
    const int centre = length(d_history);
    for (int phase = 0; phase <= d_phases; ++phase)
        for (int tap = 0; tap < d_taps; ++tap) {
            const double time = tap - centre - static_cast<double>(phase) / d_phases;
            d_filters.push_back(
                static_cast<float>(gain * lowpass_tap(time, cutoff, d_taps / 2.0)));
        }
}

void resampler::push(span<const sample> in, buffer<sample>& out)
{
    d_history.insert(d_history.end(), in.begin(), in.end());
    produce(out);
    const auto spent = std::max(0, length(d_history) - d_taps);
    d_history.erase(d_history.begin(), d_history.begin() + spent);
    d_history_start += spent;
}

void resampler::produce(buffer<sample>& out)
{
    const std::int64_t first_centre = d_history_start + d_taps / 2 - 1;
    for (;; ++d_produced) {
        const double time =
            d_config.start + static_cast<double>(d_produced) * d_config.step;
        const auto whole = static_cast<std::int64_t>(time);
        const std::int64_t first = whole - first_centre;
        if (first + d_taps > length(d_history))
            return;
        out.push_back(
            filtered(&d_history[first],
                     round_to_int((time - static_cast<double>(whole)) * d_phases)));
    }
}

template <class Filter>
void resampler::fill(span<const sample> in,
                     double first,
                     span<sample> out,
                     const Filter& filter) const
{
    for (int n = 0; n < length(out); ++n) {
        const double time = first + n * d_config.step;
        const auto whole = static_cast<int>(time);
        out[n] = filter(&in[whole - d_taps / 2 + 1], (time - whole) * d_phases);
    }
}

void resampler::interpolate(span<const sample> in, double first, span<sample> out) const
{
    fill(in, first, out, [this](const sample* window, double phase) {
        return filtered(window, round_to_int(phase));
    });
}

void resampler::interpolate_smoothly(span<const sample> in,
                                     double first,
                                     span<sample> out) const
{
    fill(in, first, out, [this](const sample* window, double phase) {
        const auto before = static_cast<int>(phase);
        const sample early = filtered(window, before);
        return early + (filtered(window, before + 1) - early) *
                           static_cast<float>(phase - before);
    });
}

sample resampler::filtered(const sample* window, int phase) const
{
    const std::size_t taps = d_taps;
    return dot({ window, taps }, &d_filters[phase * taps]);
}

} // namespace gr::cellsync::dsp
