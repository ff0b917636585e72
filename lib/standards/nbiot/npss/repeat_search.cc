// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npss/repeat_search.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "standards/nbiot/signals.h"
#include "standards/nbiot/waveform.h"

namespace gr::cellsync::nbiot {

namespace {

// One spectrum for each half symbol: 7 of them take 480 samples.
constexpr int spectrum_size = fft_size / 2;
constexpr int window_edge = 32;
constexpr double bin_hz = rate_hz / spectrum_size;
constexpr int carrier_bins = 6;
constexpr int rows = 2 * symbols * subframes;
constexpr double hop = double{ frame_samples } / rows;
constexpr int cycle_hops = 7;
constexpr int cycle_samples = frame_samples * cycle_hops / rows;
constexpr int npss_rows = 2 * sync_symbols;

// These hold 34 of the 55 pairs of symbols; all ten would gain 2 dB.
constexpr int lags = 4;
constexpr int recent_spectra = 16;

// A row is the real and the imaginary products of each lag, and then the powers.
constexpr std::size_t planes = 2 * lags + 1;
constexpr std::size_t power_plane = planes - 1;

// Longer, and a clock 120 ppm off would smear the peak.
constexpr double memory_samples = 0.2 * rate_hz;

// A guess costs little more than a few spectra, so noise may make one in every few
// dwells.
constexpr double false_alarm_probability = 1e-4; // of one timing and frequency
constexpr std::size_t most_guesses = 12;

CELLSYNC_VECTORISED void
split(const sample* bins, const sample* delay, std::size_t count, float* out)
{
#pragma omp simd
    for (std::size_t b = 0; b < count; ++b) {
        out[b] = bins[b].real() * delay[b].real() - bins[b].imag() * delay[b].imag();
        out[count + b] =
            bins[b].real() * delay[b].imag() + bins[b].imag() * delay[b].real();
    }
}

CELLSYNC_VECTORISED void add_products(const float* now,
                                      const std::array<const float*, lags>& earlier,
                                      std::size_t count,
                                      float* row)
{
    for (const float* then : earlier) {
#pragma omp simd
        for (std::size_t b = 0; b < count; ++b) {
            row[b] += now[b] * then[b] + now[count + b] * then[count + b];
            row[count + b] += now[count + b] * then[b] - now[b] * then[count + b];
        }
        row += 2 * count;
    }
#pragma omp simd
    for (std::size_t b = 0; b < count; ++b)
        row[b] += now[b] * now[b] + now[count + b] * now[count + b];
}

CELLSYNC_VECTORISED void add_scaled(span<const float> in, float gain, float* total)
{
#pragma omp simd
    for (std::size_t n = 0; n < in.size(); ++n)
        total[n] += gain * in[n];
}

/// Sums over a carrier's width. `a` and `b` are read that far beyond the end of `out`.
CELLSYNC_VECTORISED void sum_carriers(const float* a, const float* b, span<float> out)
{
#pragma omp simd
    for (std::size_t n = 0; n < out.size(); ++n) {
        float total = 0;
#pragma GCC unroll 8
        for (int bin = 0; bin < carrier_bins; ++bin)
            total += a[n + bin] + b[n + bin];
        out[n] = total;
    }
}

/// Writes one row: the sums over an NPSS that begins at the first of `gathered`.
CELLSYNC_VECTORISED void match_cover(const float* gathered, std::size_t count, float* out)
{
    const std::size_t symbol_step = 2 * planes * count;
#pragma GCC unroll 16
    for (std::size_t plane = 0; plane < planes; ++plane) {
        const std::size_t lag = plane == power_plane ? 0 : plane / 2 + 1;
#pragma omp simd
        for (std::size_t n = plane * count; n < (plane + 1) * count; ++n) {
            float total = 0;
#pragma GCC unroll 16
            for (std::size_t l = lag; l < sync_symbols; ++l)
                total +=
                    npss_cover[l] * npss_cover[l - lag] * gathered[l * symbol_step + n];
            out[n] = total;
        }
    }
}

/// Adds up the lags in power, each with the same noise.
CELLSYNC_VECTORISED void join_lags(const float* matched, span<float> out)
{
    std::fill(out.begin(), out.end(), 0.0F);
    for (std::size_t plane = 0; plane < power_plane; ++plane, matched += out.size()) {
        const std::size_t pairs = sync_symbols - 1 - plane / 2;
        const float weight = 1 / static_cast<float>(pairs);
#pragma omp simd
        for (std::size_t n = 0; n < out.size(); ++n)
            out[n] += weight * matched[n] * matched[n];
    }
}

/// A carrier's width beyond the reach, so that a sidelobe is seen to be one.
int bins_for(double max_offset_hz)
{
    constexpr int multiple = 16;
    const double wanted = 2 * (max_offset_hz + 1.25 * carrier_width_hz) / bin_hz;
    return std::min(spectrum_size,
                    multiple * static_cast<int>(std::ceil(wanted / multiple)));
}

} // namespace

repeat_search::repeat_search(double max_offset_hz)
    : d_max_offset_hz(max_offset_hz),
      d_bins(bins_for(max_offset_hz)),
      d_window(folding_window(spectrum_size, window_edge)),
      d_forward(spectrum_size, dsp::fft::direction::forward),
      d_metric(rows)
{
    dsp::rotate(d_window, 0, d_bins / (2.0 * spectrum_size), d_window.data());
    for (int fraction = 0; fraction < cycle_hops; ++fraction)
        for (int bin = -d_bins / 2; bin < d_bins / 2; ++bin)
            d_delays.push_back(
                dsp::phasor(bin * fraction / double{ cycle_hops * spectrum_size }));
}

bool repeat_search::is_sidelobe(double apart_samples, double apart_hz)
{
    return std::abs(dsp::wrap_centred(apart_samples, frame_samples)) < npss_rows * hop &&
           std::abs(apart_hz) < carrier_width_hz - bin_hz / 2;
}

int repeat_search::columns() const { return d_bins - carrier_bins + 1; }

/// The NPSS leaves the top subcarrier empty, and so lies half of one below the centre.
double repeat_search::column_hz(int column) const
{
    return (column + (carrier_bins - 1 - d_bins) / 2.0) * bin_hz + rate_hz / fft_size / 2;
}

span<const npss_guess> repeat_search::search(const dwell& input)
{
    forget(input);
    add(input);
    const auto gathered =
        input.memory.room<float, repeat_search>((rows + npss_rows) * planes * d_bins);
    gather(gathered);
    find_peaks(gathered, input.memory);

    std::sort(d_peaks.begin(), d_peaks.end(), [](const peak& a, const peak& b) {
        return a.energy > b.energy;
    });
    d_guesses.clear();
    for (auto next = d_peaks.begin(), end = d_peaks.end();
         next != end && d_guesses.size() < most_guesses;) {
        const peak best = *next;
        if (std::abs(column_hz(best.column)) < d_max_offset_hz + 1.5 * bin_hz)
            d_guesses.push_back(guess_at(best, gathered));
        end = std::remove_if(next, end, [&](const peak& each) {
            return is_sidelobe((each.row - best.row) * hop,
                               (each.column - best.column) * bin_hz);
        });
    }
    return d_guesses;
}

void repeat_search::forget(const dwell& input)
{
    const std::int64_t end = input.begin + length(input.samples);
    const double age = static_cast<double>(end - d_end) / memory_samples;
    const double kept = age > 0 && age < 4 ? std::exp(-age) : 0;
    d_sums.resize(rows * planes * d_bins + carrier_bins);
    add_scaled(d_sums, static_cast<float>(kept - 1), d_sums.data());

    const auto fresh = end - (kept > 0 ? std::max(d_end, input.begin) : input.begin);
    const double frames = static_cast<double>(fresh) / frame_samples;
    d_frames = kept * d_frames + frames;
    d_squared_frames = kept * kept * d_squared_frames + frames;
    d_end = end - fresh;
}

void repeat_search::add(const dwell& input)
{
    const std::size_t count = d_bins;
    d_recent.assign(2 * count * recent_spectra, 0);
    const auto recent = [&](std::int64_t index) {
        return &d_recent[2 * count * ((index + recent_spectra) % recent_spectra)];
    };
    const std::int64_t first = (d_end * cycle_hops + cycle_samples - 1) / cycle_samples;
    d_end = input.begin + length(input.samples);
    for (std::int64_t index = first;; ++index) {
        const std::int64_t start = index * cycle_samples / cycle_hops;
        if (start + length(d_window) > d_end)
            break;
        fold(&input.samples[start - input.begin], d_window, d_forward.input());
        split(d_forward.run().data(),
              &d_delays[index * cycle_samples % cycle_hops * count],
              count,
              recent(index));
        std::array<const float*, lags> earlier{};
        for (std::int64_t lag = 1; lag <= lags; ++lag)
            earlier[lag - 1] = recent(index - 2 * lag);
        add_products(
            recent(index), earlier, count, &d_sums[index % rows * planes * count]);
    }
}

/// Sums each symbol and carrier, and repeats the frame's start after its end.
void repeat_search::gather(span<float> gathered) const
{
    const std::size_t size = planes * d_bins;
    std::array<float, planes * spectrum_size> totals{};
    for (std::size_t row = 0; row < rows; ++row) {
        const auto out = gathered.part(row * size, size);
        sum_carriers(&d_sums[row * size], &d_sums[(row + 1) % rows * size], out);
        add_scaled(out, 1, totals.data());
    }
    // A tone gives the same products all through the frame.
    for (std::size_t row = 0; row < rows; ++row)
        add_scaled(
            { totals.data(), power_plane * d_bins }, -1.0F / rows, &gathered[row * size]);
    std::copy_n(gathered.begin(), npss_rows * size, &gathered[rows * size]);
}

void repeat_search::find_peaks(span<const float> gathered, scratch& memory)
{
    static const auto threshold =
        static_cast<float>(dsp::power_sum_threshold(lags, false_alarm_probability));
    static const auto median = static_cast<float>(dsp::power_sum_threshold(lags, 0.5));

    const std::size_t count = d_bins;
    const auto energies = memory.room<float, peak>(2 * count * rows);
    const auto powers = energies.from(count * rows);
    std::array<float, planes * spectrum_size> matched;
    std::array<float, spectrum_size> mean_powers{};
    for (std::size_t row = 0; row < rows; ++row) {
        match_cover(&gathered[row * planes * count], count, matched.data());
        join_lags(matched.data(), energies.part(row * count, count));
        std::copy_n(&matched[power_plane * count], count, &powers[row * count]);
        add_scaled(powers.part(row * count, count), 1.0F / rows, mean_powers.data());
    }

    // What white noise gives. Signals that repeat with the frame give more.
    const auto least_noise =
        static_cast<float>(d_squared_frames / (d_frames * d_frames) /
                           (2 * carrier_bins * sync_symbols * sync_symbols));
    d_peaks.clear();
    std::fill(d_metric.begin(), d_metric.end(), 0.0F);
    for (int column = 0; column < columns(); ++column) {
        std::array<float, rows> scores;
        for (int row = 0; row < rows; ++row) {
            const float power =
                std::max(powers[row * count + column], mean_powers[column]);
            scores[row] = energies[row * count + column] / (power * power + 1e-12F);
        }
        std::array<float, rows / 2> sorted; // next rows share half of their terms
        for (std::size_t n = 0; n < sorted.size(); ++n)
            sorted[n] = scores[2 * n];
        const float scale =
            1 /
            (threshold * std::max(least_noise, dsp::median_in_place(sorted) / median));
        for (int row = 0; row < rows; ++row) {
            d_metric[row] = std::max(d_metric[row], scale * scores[row]);
            if (scale * scores[row] >= 1)
                d_peaks.push_back({ energies[row * count + column], row, column });
        }
    }
}

npss_guess repeat_search::guess_at(const peak& found, span<const float> gathered) const
{
    const std::size_t count = d_bins;
    std::array<float, planes * spectrum_size> matched;
    match_cover(&gathered[found.row * planes * count], count, matched.data());

    constexpr int steps = 128;
    std::array<float, steps> fits{};
    for (int step = 0; step < steps; ++step) {
        const sample turn = dsp::phasor(-step / double{ steps });
        sample total = 0;
        for (std::size_t lag = lags; lag-- > 0;)
            total =
                turn * (total + sample(matched[2 * lag * count + found.column],
                                       matched[(2 * lag + 1) * count + found.column]));
        fits[step] = total.real();
    }
    const double alias_hz = symbol_rate_hz * dsp::index_of_max(fits) / steps;
    const double middle_hz = column_hz(found.column);
    return { found.row * hop + (length(d_window) - hop) / 2,
             middle_hz + dsp::wrap_centred(alias_hz - middle_hz, symbol_rate_hz) };
}

} // namespace gr::cellsync::nbiot
