// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/channel.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "standards/gsm/receiver/equations.h"

namespace gr::cellsync::gsm {

namespace {

constexpr int longest_channel = 9;   // a pulse, and the 20 us of TS 45.005 C.3.2
constexpr float least_noise = 1e-5F; // of the power, as rounding allows

CELLSYNC_VECTORISED float overlap(const float* a, const float* b, int count)
{
    float total = 0;
#pragma omp simd reduction(+ : total)
    for (int n = 0; n < count; ++n)
        total += a[n] * b[n];
    return total;
}

/// The fit of a channel's taps to a burst.
struct tap_fit {
    tap_fit(const received_burst& received, const pattern& sent, const channel& shape)
    {
        const bit_run run = shape.samples_of(sent.usable);
        const span<const sample> samples(&received[run.begin], run.size());
        const float* const first = &sent.symbols[run.begin - shape.first_lag];
        count = static_cast<float>(run.size());
        energy = dsp::energy(samples);
        normal.size = shape.size;
        for (int row = 0; row < shape.size; ++row) {
            normal.right[row] = despread(samples, first - row);
            normal.matrix[row][row] = count; // also where a symbol is in doubt
        }
        // Along a diagonal, each sum gains one term and loses one.
        for (int apart = 1; apart < shape.size; ++apart) {
            float total = overlap(first, first - apart, run.size());
            for (int row = 0; row + apart < shape.size; ++row) {
                if (const float* const start = first - row; row > 0)
                    total += start[0] * start[-apart] -
                             start[run.size()] * start[run.size() - apart];
                normal.matrix[row][row + apart] = normal.matrix[row + apart][row] = total;
            }
        }
    }

    /// The energy of the symbols through `taps`, and their correlation with the samples.
    std::pair<float, sample> project(const equations::values& taps) const
    {
        float own = 0;
        sample shared = 0;
        for (int row = 0; row < normal.size; ++row) {
            sample mixed = 0;
            for (int column = 0; column < normal.size; ++column)
                mixed += normal.matrix[row][column].real() * taps[column];
            own += (std::conj(taps[row]) * mixed).real();
            shared += std::conj(taps[row]) * normal.right[row];
        }
        return { own, shared };
    }

    float noise(const equations::values& taps, int unknowns) const
    {
        const auto [own, shared] = project(taps);
        const float left =
            std::max(energy - 2 * shared.real() + own, least_noise * energy);
        return std::max(left / (count - static_cast<float>(unknowns)), 1e-20F);
    }

    equations normal;
    float count;
    float energy;
};

constexpr channel path_window{ -3, 7 };
constexpr int steps_per_bit = 4;
constexpr int most_steps = 2 * steps_per_bit;

/// The taps of a single path, for each step of delay.
auto make_path_shapes()
{
    std::array<equations::values, 2 * most_steps + 1> shapes{};
    for (int step = -most_steps; step <= most_steps; ++step)
        for (int lag = path_window.first_lag; lag <= path_window.last_lag(); ++lag)
            shapes[step + most_steps][lag - path_window.first_lag] =
                dsp::phasor(-lag / 4.0) * pulse(lag - double(step) / steps_per_bit);
    return shapes;
}

} // namespace

// VOLK 2.5 has this, but crashes unless the symbols are aligned.
CELLSYNC_VECTORISED sample despread(span<const sample> samples, const float* symbols)
{
    const auto* const parts = reinterpret_cast<const float*>(samples.data());
    float real = 0;
    float imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
    for (std::size_t n = 0; n < samples.size(); ++n) {
        real += parts[2 * n] * symbols[n];
        imaginary += parts[2 * n + 1] * symbols[n];
    }
    return { real, imaginary };
}

pattern pattern::of_whole(const burst& bits)
{
    pattern known;
    for (int bit = 0; bit < burst_bits; ++bit)
        known.symbols[bit] = bits[bit] != 0 ? -1 : 1;
    return known;
}

pattern pattern::of_training(const burst& bits, const burst_format& format)
{
    pattern known = of_whole(bits);
    for (int bit = 0; bit < format.data_bits; ++bit)
        known.symbols[format.place_of(bit)] = 0;
    known.usable = { format.place_of(format.data_bits / 2 - 1) + 1,
                     format.place_of(format.data_bits / 2) };
    return known;
}

float channel::power() const { return dsp::energy({ taps.data(), std::size_t(size) }); }

double channel::centroid_hz() const
{
    sample turn = 0;
    for (int tap = 1; tap < size; ++tap)
        turn += taps[tap] * std::conj(taps[tap - 1]);
    return dsp::turns_of(turn * sample(0, 1)) * bit_rate_hz; // the reader took a quarter
}

received_burst channel::residual(const received_burst& received,
                                 const pattern& sent) const
{
    received_burst rest;
    const bit_run run = samples_of(sent.usable);
    std::copy_n(&received[run.begin], run.size(), &rest[run.begin]);
    for (int tap = 0; tap < size; ++tap)
        for (int bit = run.begin; bit < run.end; ++bit)
            rest[bit] -= taps[tap] * sent.symbols[bit - first_lag - tap];
    return rest;
}

channel sound_channel(const received_burst& received, const pattern& sent)
{
    constexpr channel widest{ -channel::most_lag, 2 * channel::most_lag + 1 };
    const tap_fit fit(received, sent, widest);
    const equations::values taps = fit.normal.solve();
    const float tap_noise = fit.noise(taps, widest.size) / fit.count;

    // The run of taps that gains most, when each costs what noise gives one in twenty.
    constexpr float cost = 3;
    int best_first = channel::most_lag;
    int best_size = 1;
    float best_gain = 0;
    for (int first = 0; first < widest.size; ++first) {
        float gain = 0;
        for (int size = 1; size <= std::min(longest_channel, widest.size - first);
             ++size) {
            gain += dsp::power(taps[first + size - 1]) - cost * tap_noise;
            if (gain > best_gain)
                std::tie(best_gain, best_first, best_size) =
                    std::tuple(gain, first, size);
        }
    }
    // A pulse's flanks are there even when noise hides them.
    if (best_size < 3) {
        const int middle = best_first + (dsp::power(taps[best_first + best_size - 1]) >
                                                 dsp::power(taps[best_first])
                                             ? 1
                                             : 0);
        best_first = std::clamp(middle - 1, 0, widest.size - 3);
        best_size = 3;
    }

    channel found{ widest.first_lag + best_first, best_size };
    const tap_fit narrow(received, sent, found);
    found.taps = narrow.normal.solve();
    found.noise = narrow.noise(found.taps, found.size);
    return found;
}

channel follow_channel(const received_burst& received,
                       const pattern& sent,
                       const channel& earlier)
{
    // Each tap may stray from a multiple of the earlier ones by this much of its power,
    // and of the whole.
    constexpr float own_change = 0.1F;
    constexpr float any_change = 0.01F;

    const tap_fit fit(received, sent, earlier);
    const float whole = std::max(earlier.power(), 1e-20F);
    equations::values pulls{};
    float along = 1e-20F;
    equations held = fit.normal;
    for (int tap = 0; tap < earlier.size; ++tap) {
        const float stiffness =
            earlier.noise /
            (own_change * dsp::power(earlier.taps[tap]) + any_change * whole);
        held.matrix[tap][tap] += stiffness;
        pulls[tap] = stiffness * earlier.taps[tap];
        along += stiffness * dsp::power(earlier.taps[tap]);
    }
    for (int row = 0; row < earlier.size; ++row)
        for (int column = 0; column < earlier.size; ++column)
            held.matrix[row][column] -= pulls[row] * std::conj(pulls[column]) / along;

    channel found = earlier;
    found.taps = held.solve();
    // Few samples say little of the noise, so the earlier value counts as a training's.
    constexpr float earlier_count = normal_format.training.size();
    found.noise = (fit.count * fit.noise(found.taps, 2) + earlier_count * earlier.noise) /
                  (fit.count + earlier_count);
    return found;
}

double frequency_error_hz(const received_burst& received,
                          const pattern& sent,
                          const channel& paths)
{
    const received_burst rest = paths.residual(received, sent);
    const bit_run run = paths.samples_of(sent.usable);
    const int half = run.size() / 2;
    std::array<sample, 2> halves{};
    for (int bit = run.begin; bit < run.begin + 2 * half; ++bit)
        halves[(bit - run.begin) / half] +=
            received[bit] * std::conj(received[bit] - rest[bit]);
    return dsp::turns_of(halves[1] * std::conj(halves[0])) * bit_rate_hz / half;
}

float true_noise(const received_burst& received,
                 const pattern& sent,
                 const channel& paths)
{
    if (paths.power() < 10 * paths.noise)
        return paths.noise;
    // The second pulse of the expansion carries the products of three symbols.
    pattern products;
    products.usable = { longest_channel, burst_bits - longest_channel };
    for (int bit = 1; bit + 1 < burst_bits; ++bit)
        products.symbols[bit] =
            sent.symbols[bit - 1] * sent.symbols[bit] * sent.symbols[bit + 1];
    const tap_fit fit(paths.residual(received, sent), products, paths);
    return fit.noise(fit.normal.solve(), 2 * paths.size);
}

path find_path(const received_burst& received, const pattern& sent)
{
    static const auto shapes = make_path_shapes();
    const tap_fit fit(received, sent, path_window);
    std::array<float, shapes.size()> shares{};
    for (int step = 0; step < length(shapes); ++step) {
        const auto [own, shared] = fit.project(shapes[step]);
        shares[step] = fit.energy > 0 ? dsp::power(shared) / (own * fit.energy) : 0;
    }

    const int best = dsp::index_of_max(shares);
    path found{ static_cast<double>(best - most_steps) / steps_per_bit,
                dsp::match_score(shares[best], fit.count * burst_reader::noise_share) };
    if (best == 0 || best + 1 == length(shares))
        return found; // the peak lies further off
    found.delay_bits +=
        dsp::parabola_peak(shares[best - 1], shares[best], shares[best + 1]) /
        steps_per_bit;
    const double share = std::min(shares[best], 0.95F);
    found.weight = fit.count * share / (1 - share);
    return found;
}

} // namespace gr::cellsync::gsm
