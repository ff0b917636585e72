// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/rate/clocks.h"

#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "search/rate/spectral_peaks.h"

namespace gr::cellsync {

namespace {

constexpr int fewest_samples = 8192;
constexpr int spectrum_pieces = 256; // over which the spectrum counts as flat
constexpr int longest_fft_size = 8192;

class clock_meter
{
public:
    explicit clock_meter(span<const sample> samples)
        : d_size(1 << static_cast<int>(std::ceil(std::log2(length(samples))))),
          d_samples(samples.begin(), samples.end()),
          d_fft(d_size, dsp::fft::direction::forward)
    {
        tame();
    }

    signal_clocks measure()
    {
        whiten();
        correlate(0);
        const auto fft_sizes = significant_peaks(
            span<const float>(d_powers).first(std::min(d_size, 2 * longest_fft_size)), 2);
        add_repeats();
        if (const float floor = noise_floor(); floor > 0) {
            correlate(floor);
            add_repeats();
        }
        for (const spectral_peak& peak : fft_sizes)
            add_prefix_clock(dsp::round_to_int(peak.position / 2));
        add_bit_clocks();
        return d_found;
    }

private:
    /// Any level, a DC spike and wild values must not matter.
    void tame()
    {
        buffer<float> sizes;
        for (sample& value : d_samples) {
            if (!std::isfinite(std::abs(value)))
                value = 0;
            if (value != sample{})
                sizes.push_back(std::abs(value));
        }
        if (sizes.empty())
            return;
        float* const high = &sizes[sizes.size() * 999 / 1000];
        std::nth_element(sizes.data(), high, sizes.data() + sizes.size());
        for (sample& value : d_samples)
            value /= std::max(*high, std::abs(value));
        dsp::add_constant(d_samples,
                          -dsp::sum(d_samples) / static_cast<float>(d_samples.size()));
    }

    template <class Value>
    span<const sample> transform(int count, const Value& value_at)
    {
        const span<sample> in = d_fft.input();
        for (int n = 0; n < d_size; ++n)
            in[n] = n < count ? value_at(n) : 0;
        return d_fft.run();
    }

    /// The spectrum over its local mean, so that tones and filters make no peaks.
    void whiten()
    {
        const auto bins =
            transform(length(d_samples), [&](int n) { return d_samples[n]; });
        d_spectrum.assign(d_size, 0);
        dsp::add_power(bins, d_spectrum.data());
        for (int piece = 0; piece < spectrum_pieces; ++piece) {
            const auto powers =
                span<float>(d_spectrum)
                    .part(std::size_t{ 1 } * piece * piece_bins(), piece_bins());
            const float mean = dsp::sum(powers) / static_cast<float>(piece_bins());
            d_levels.push_back(mean);
            constexpr float highest = 10;
            for (float& power : powers)
                power = std::isnormal(mean) ? std::min(power / mean, highest) - 1 : 0;
        }
    }

    int piece_bins() const { return d_size / spectrum_pieces; }

    /// Of a band that is mostly empty; else 0.
    float noise_floor() const
    {
        buffer<float> levels = d_levels;
        const float median = dsp::median_in_place(levels);
        return d_levels[dsp::index_of_max(d_levels)] > 1.5F * median ? median : 0;
    }

    /// The autocorrelation's power at every half sample. With a floor, each part of the
    /// spectrum counts by the share of it that is signal.
    void correlate(float floor)
    {
        d_powers.resize(d_size);
        for (const int half : { 0, 1 }) {
            const span<sample> in = d_fft.input();
            dsp::phase_ramp(0, -0.5 * half / d_size, in);
            for (int bin = 0; bin < d_size; ++bin) {
                const float level = d_levels[bin / piece_bins()];
                const float weight = level > floor ? 1 - floor / level : 0;
                in[bin] *= weight * d_spectrum[bin] *
                           (half == 1 && bin >= d_size / 2 ? -1.0F : 1.0F);
            }
            const auto lags = d_fft.run();
            for (int lag = 0; lag < d_size / 2; ++lag)
                d_powers[2 * lag + half] = dsp::power(lags[lag]);
        }
        normalise_locally(d_powers);
        constexpr int shortest_lag = 10; // below it lies the signal's own width
        std::fill_n(d_powers.begin(), 2 * shortest_lag, 0);
    }

    /// How well the peaks fit the multiples of a period, in half samples.
    double comb_score(double period, double longest) const
    {
        double total = 0;
        int teeth = 0;
        for (; (teeth + 1) * period < std::min(longest, d_size - 1.0); ++teeth)
            total += d_powers[dsp::round_to_int((teeth + 1) * period)] - 1;
        return total / std::sqrt(std::max(teeth, 1));
    }

    /// A peak may be that of any multiple of the period.
    void add_repeats()
    {
        constexpr int most_multiples = 16;
        for (const spectral_peak& peak : significant_peaks(d_powers, 6)) {
            const double longest = 4.01 * peak.position;
            double period = peak.position;
            for (int multiple = 2; multiple <= most_multiples; ++multiple)
                if (const double shorter = peak.position / multiple;
                    comb_score(shorter, longest) > comb_score(period, longest))
                    period = shorter;
            d_found.repeat_samples.push_back(period / 2);
        }
    }

    span<const sample> line_powers(span<const sample> bins)
    {
        d_powers.assign(d_size, 0);
        dsp::add_power(bins, d_powers.data());
        normalise_locally(d_powers);
        return bins;
    }

    /// The products that the prefix makes come once in each symbol.
    void add_prefix_clock(int fft_size)
    {
        const auto bins = line_powers(transform(length(d_samples) - fft_size, [&](int n) {
            return d_samples[n + fft_size] * std::conj(d_samples[n]);
        }));
        const int first = d_size / fft_size * 3 / 4;
        const int end = d_size / fft_size * 63 / 64;
        for (const spectral_peak& line :
             significant_peaks(span<const float>(d_powers).part(first, end - first), 1))
            d_found.symbol_samples.push_back(
                d_size / refined_line(bins, first + line.position, 8));
    }

    /// The square of MSK has two lines, a bit rate apart.
    void add_bit_clocks()
    {
        const auto bins = line_powers(transform(
            length(d_samples), [&](int n) { return d_samples[n] * d_samples[n]; }));
        std::vector<double> lines;
        for (const spectral_peak& line : significant_peaks(d_powers, 4))
            lines.push_back(refined_line(bins, line.position, 1) / d_size);
        for (std::size_t second = 1; second < lines.size(); ++second)
            for (std::size_t first = 0; first < second; ++first) {
                const double apart =
                    std::abs(dsp::wrap_centred(lines[first] - lines[second], 1));
                d_found.symbol_samples.push_back(1 / apart);
                if (second == 1) // under two samples a bit, the lines wrap around
                    d_found.symbol_samples.push_back(1 / (1 - apart));
            }
    }

    int d_size;
    buffer<sample> d_samples;
    dsp::fft d_fft;
    buffer<float> d_spectrum;
    buffer<float> d_levels; ///< of each piece of it
    buffer<float> d_powers; ///< by half a lag, or by bin
    signal_clocks d_found;
};

} // namespace

signal_clocks measure_clocks(span<const sample> samples)
{
    return length(samples) < fewest_samples ? signal_clocks{}
                                            : clock_meter(samples).measure();
}

} // namespace gr::cellsync
