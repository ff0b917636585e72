// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/receiver/path_fit.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::nr {

namespace {

constexpr int steps_per_sample = 2;
constexpr int most_paths = 20;
constexpr double echo_reach = prefix_samples;
constexpr double false_path_probability = 0.05;
constexpr double deepest_path = 1e-4; // of the energy

} // namespace

path_fit::path_fit()
    : d_inverse(steps_per_sample * fft_size, dsp::fft::direction::inverse)
{
}

void path_fit::clear()
{
    std::fill_n(d_inverse.input().begin(), block_subcarriers, 0);
    d_counts.fill(0);
    d_energy = 0;
}

void path_fit::add(span<const sample> seen, const sample* sent, int first)
{
    sample* const sums = &d_inverse.input()[first];
    float* const counts = &d_counts[first];
    float energy = 0;
#pragma omp simd reduction(+ : energy)
    for (std::size_t k = 0; k < seen.size(); ++k) {
        const sample product = seen[k] * std::conj(sent[k]);
        sums[k] += product;
        counts[k] += dsp::power(sent[k]);
        energy += dsp::power(product);
    }
    d_energy += energy;
}

void path_fit::add(span<const sample> seen, const float* sent, int first)
{
    std::array<sample, block_subcarriers> values;
    std::copy_n(sent, seen.size(), values.begin());
    add(seen, values.data(), first);
}

void path_fit::add(const block_grid& seen, const block_grid& sent, subcarrier_range heard)
{
    for (int symbol = 1; symbol < block_symbols && heard.size() > 0; ++symbol)
        add(seen.symbol(symbol).part(heard.begin, heard.size()),
            &sent.symbol(symbol)[heard.begin],
            heard.begin);
}

double path_fit::strongest_delay(double middle, double reach)
{
    const auto profile = d_inverse.run();
    const auto power_at = [&](int step) {
        return dsp::power(profile[step & (length(profile) - 1)]);
    };
    int best = dsp::round_to_int((middle - reach) * steps_per_sample);
    const int last = dsp::round_to_int((middle + reach) * steps_per_sample);
    for (int step = best + 1; step <= last; ++step)
        best = power_at(step) > power_at(best) ? step : best;
    return (best + dsp::parabola_peak(std::sqrt(power_at(best - 1)),
                                      std::sqrt(power_at(best)),
                                      std::sqrt(power_at(best + 1)))) /
           steps_per_sample;
}

block_channel path_fit::solve(const search& wanted)
{
    const auto rest = d_inverse.input().first(block_subcarriers);
    const double count = dsp::sum(span<const float>(d_counts));
    const double path_threshold = std::log(2 * echo_reach / false_path_probability);
    block_channel channel;
    double unexplained = d_energy;
    double spread_sum = 0;
    std::array<sample, block_subcarriers> shape;
    for (int path = 0; path < most_paths && std::isnormal(float(d_energy)); ++path) {
        const double delay = path == 0 ? strongest_delay(wanted.delay, wanted.reach)
                                       : strongest_delay(channel.delay, echo_reach);
        dsp::phase_ramp(block_centre * delay / fft_size, -delay / fft_size, shape);
        const sample gain = dsp::correlate(rest, shape.data()) / float(count);
        const double explained = dsp::power(gain) * count;
        if (path == 0) {
            channel.delay = delay;
            channel.score = dsp::match_score(explained / d_energy, count);
        } else if (explained <
                   std::max(path_threshold * channel.noise, deepest_path * d_energy)) {
            break;
        }
        dsp::add_scaled(shape, gain, channel.gains.data());
        unexplained -= explained;
        channel.noise = std::max(unexplained, 1e-6 * d_energy) / count;
        spread_sum += explained * std::pow(delay - channel.delay, 2);
        channel.spread = std::sqrt(spread_sum / d_energy);
        if (channel.score < wanted.least_score)
            break;
        for (int k = 0; k < block_subcarriers; ++k)
            rest[k] -= gain * d_counts[k] * shape[k];
    }
    clear();
    return channel;
}

} // namespace gr::cellsync::nr
