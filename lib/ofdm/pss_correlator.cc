// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/pss_correlator.h"

#include "core/limits.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"

#include <numeric>

namespace gr::cellsync::ofdm {

namespace {

// Overlap-save. A "lag" is a sample of the output, at 1.28 MS/s; sampling the peak that
// coarsely costs 0.6 dB on average.
constexpr int forward_size = 1536;
constexpr int inverse_size = 1024;
constexpr double samples_per_lag = 1.5;
constexpr int hop_samples = 1407;
constexpr int hop_lags = 938;
constexpr int half_frame_lags = 6400;
constexpr double bin_hz = rate_hz / forward_size;

constexpr int widest_step_bins = 6; // half a subcarrier: 0.3 dB on average

// Quieter stretches, against the dwell's mean, hold only leakage.
constexpr float quietest_power = 1e-4F;

// A peak this close to a better one is the same signal, or an echo of it.
constexpr double same_peak_samples = 8;
constexpr double same_peak_hz = widest_step_bins * bin_hz;

// One strong cell makes many peaks within a symbol of its own. They must not crowd out
// cells with other timing.
constexpr int most_peaks_per_symbol = 8;

std::vector<int> offset_shifts_bins(double max_offset_hz)
{
    const double reach_bins = max_offset_hz / bin_hz;
    const auto each_side =
        static_cast<int>(std::ceil(reach_bins / widest_step_bins - 0.5));
    const auto step = static_cast<int>(std::ceil(reach_bins / (each_side + 0.5)));
    std::vector<int> shifts;
    for (int index = -each_side; index <= each_side; ++index)
        shifts.push_back(index * step);
    return shifts;
}

/// Copies the middle out.size() bins, lowest frequency first.
void copy_centred(span<const sample> bins, span<sample> out)
{
    const std::size_t half = out.size() / 2;
    std::copy_n(bins.end() - half, half, out.begin());
    std::copy_n(bins.begin(), half, out.begin() + half);
}

/// One over the energy of the symbol-long window at each lag.
void inverse_energies(span<const sample> samples, span<float> out)
{
    // Two lags take three samples, and the window is 43 such triples.
    constexpr int window_triples = (fft_size + 2) / 3;
    const int triples = length(samples) / 3;
    const auto triple = [&](int index) {
        const sample* three = &samples[3 * static_cast<std::size_t>(index)];
        return dsp::power(three[0]) + dsp::power(three[1]) + dsp::power(three[2]);
    };
    double energy = quietest_power * fft_size;
    for (int index = 0; index < window_triples; ++index)
        energy += triple(index);
    for (int lag = 0; lag < length(out); lag += 2) {
        out[lag] = out[std::min(lag + 1, length(out) - 1)] =
            1 / static_cast<float>(energy);
        if (lag / 2 + window_triples < triples)
            energy +=
                static_cast<double>(triple(lag / 2 + window_triples)) - triple(lag / 2);
    }
}

bool better(const finding& a, const finding& b) { return a.score > b.score; }

} // namespace

/// The buffers that grow with the dwell. A wide search has many correlators, which share
/// one of these per thread.
struct pss_correlator::workspace {
    int spectrum_bins = 0;
    buffer<sample> spectra; ///< per block
    buffer<float> weights;  ///< per lag
    buffer<float> power;    ///< per lag, with `margin` on both sides for the drift
    int margin = 0;
};

pss_correlator::pss_correlator(const sync_format& format, const config& settings)
    : d_config(settings),
      d_shifts_bins(offset_shifts_bins(
          require_range("max_offset_hz", settings.max_offset_hz, 0.0, widest_offset_hz))),
      d_forward(forward_size, dsp::fft::direction::forward),
      d_inverse(inverse_size, dsp::fft::direction::inverse),
      d_folded(half_frame_lags + 2),
      d_metric(half_frame_samples)
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    for (int primary = 0; primary < length(format.primaries); ++primary) {
        const auto waveform = format.primary_waveform(primary);
        std::copy(waveform.begin(), waveform.end(), d_forward.input().begin());
        auto& filter = d_filters.emplace_back(inverse_size);
        copy_centred(d_forward.run(), filter);
        for (sample& bin : filter)
            bin = std::conj(bin) / float(forward_size);
    }
}

void pss_correlator::process(const dwell& input,
                             span<const finding> /*in*/,
                             std::vector<finding>& out)
{
    if (length(input.samples) < 2 * fft_size)
        return;
    thread_local workspace work;
    transform(input.samples, work);

    d_peaks.clear();
    d_best_scores.assign(half_frame_lags, 0);
    for (const int shift_bins : d_shifts_bins)
        for (int primary = 0; primary < length(d_filters); ++primary) {
            const float noise = correlate(primary, shift_bins, work);
            finding hypothesis;
            hypothesis.code = primary;
            hypothesis.offset_hz = shift_bins * bin_hz;
            hypothesis.position = input.global(0);
            if (noise > 0)
                collect_peaks(&work.power[work.margin],
                              noise * static_cast<float>(d_threshold),
                              hypothesis);
        }
    keep_distinct(out);
    draw_metric(input);
}

void pss_correlator::transform(span<const sample> samples, workspace& work)
{
    const int lags = static_cast<int>((length(samples) - fft_size) / samples_per_lag) + 1;
    plan_drifts((lags + half_frame_lags - 1) / half_frame_lags);
    work.margin = 2 - *std::min_element(d_drift_offsets.begin(), d_drift_offsets.end());
    work.power.resize(d_periods * half_frame_lags + 2 * work.margin);
    work.weights.resize(lags);
    inverse_energies(samples, work.weights);

    const std::size_t blocks = (lags + hop_lags - 1) / hop_lags;
    work.spectrum_bins = inverse_size + 2 * d_shifts_bins.back();
    work.spectra.resize(blocks * work.spectrum_bins);
    const auto block_input = d_forward.input();
    for (std::size_t block = 0; block < blocks; ++block) {
        const auto rest = samples.from(block * hop_samples);
        std::fill(std::copy_n(rest.begin(),
                              std::min(rest.size(), block_input.size()),
                              block_input.begin()),
                  block_input.end(),
                  0);
        copy_centred(d_forward.run(),
                     span<sample>(work.spectra)
                         .part(block * work.spectrum_bins, work.spectrum_bins));
    }
}

void pss_correlator::plan_drifts(int periods)
{
    if (periods == d_periods)
        return;
    d_periods = periods;
    d_threshold = dsp::power_sum_threshold(periods, d_config.false_alarm_probability);

    // Neighbouring lines part by one lag at the ends of the dwell.
    const double to_end_lags = (periods - 1) * half_frame_lags / 2.0;
    const int each_side = dsp::round_to_int(d_config.max_clock_ppm * 1e-6 * to_end_lags);
    d_drifts_ppm.clear();
    d_drift_offsets.clear();
    for (int line = -each_side; line <= each_side; ++line) {
        const double drift = line == 0 ? 0 : line / to_end_lags;
        d_drifts_ppm.push_back(drift * 1e6);
        for (int period = 0; period < periods; ++period) {
            const int from_middle = period - periods / 2;
            d_drift_offsets.push_back(
                period * half_frame_lags +
                dsp::round_to_int(drift * from_middle * half_frame_lags));
        }
    }
}

/// Fills work.power and returns its mean, which is the noise level.
float pss_correlator::correlate(int primary, int shift_bins, workspace& work)
{
    const int lags = length(work.weights);
    float* const power = &work.power[work.margin];
    const sample* spectrum = &work.spectra[d_shifts_bins.back() + shift_bins];
    float total = 0;
    for (int lag = 0; lag < lags; lag += hop_lags, spectrum += work.spectrum_bins) {
        dsp::multiply(d_filters[primary], spectrum, d_inverse.input().data());
        const auto valid = d_inverse.run().first(std::min(hop_lags, lags - lag));
        dsp::weighted_power(valid, &work.weights[lag], power + lag);
        total += dsp::sum({ power + lag, valid.size() });
    }
    const float noise = total / static_cast<float>(lags);
    std::fill(work.power.data(), power, noise);
    std::fill(power + lags, work.power.data() + work.power.size(), noise);
    return noise;
}

void pss_correlator::collect_peaks(const float* power,
                                   float threshold,
                                   finding hypothesis)
{
    dsp::max_of_sums(power - 1, d_drift_offsets, d_periods, d_folded);
    const float* const folded = &d_folded[1];
    const float to_score = 1 / threshold;
    float best = 0;
#pragma omp simd reduction(max : best)
    for (int lag = 0; lag < half_frame_lags; ++lag) {
        d_best_scores[lag] = std::max(d_best_scores[lag], folded[lag] * to_score);
        best = std::max(best, folded[lag]);
    }
    if (best < threshold)
        return;

    const int middle_lags = d_periods / 2 * half_frame_lags;
    const double dwell_begin = hypothesis.position;
    for (int lag = 0; lag < half_frame_lags; ++lag) {
        const float peak = folded[lag];
        if (peak < threshold || peak < folded[lag - 1] || peak <= folded[lag + 1])
            continue;
        float best_sum = 0;
        const int* line = d_drift_offsets.data();
        for (const double drift_ppm : d_drifts_ppm) {
            float total = 0;
            for (int period = 0; period < d_periods; ++period)
                total += power[lag + *line++];
            if (total > best_sum) {
                best_sum = total;
                hypothesis.clock_ppm = drift_ppm;
            }
        }
        const double fraction =
            dsp::parabola_peak(folded[lag - 1], peak, folded[lag + 1]);
        hypothesis.position =
            dwell_begin + (middle_lags + lag + fraction) * samples_per_lag;
        hypothesis.score = peak * to_score;
        d_peaks.push_back(hypothesis);
        if (length(d_peaks) == 1024) { // a signal that repeats peaks everywhere
            std::nth_element(
                d_peaks.begin(), d_peaks.begin() + 512, d_peaks.end(), better);
            d_peaks.resize(512);
        }
    }
}

void pss_correlator::keep_distinct(std::vector<finding>& out)
{
    const std::size_t most = 2 * most_peaks_per_symbol + d_shifts_bins.size() / 2;
    std::sort(d_peaks.begin(), d_peaks.end(), better);
    for (const finding& peak : d_peaks) {
        int crowd = 0;
        bool repeated = false;
        for (const finding& kept : out) {
            const double apart = std::abs(
                dsp::wrap_centred(peak.position - kept.position, half_frame_samples));
            crowd += apart < fft_size ? 1 : 0;
            repeated =
                repeated || (apart < same_peak_samples && peak.code == kept.code &&
                             std::abs(peak.offset_hz - kept.offset_hz) <= same_peak_hz);
        }
        if (!repeated && crowd < most_peaks_per_symbol)
            out.push_back(peak);
        if (out.size() == most)
            return;
    }
}

void pss_correlator::draw_metric(const dwell& input)
{
    const auto first = static_cast<int>(input.begin % half_frame_samples);
    for (int n = 0; n < half_frame_samples; ++n)
        d_metric[(first + n) % half_frame_samples] = d_best_scores[n * 2 / 3];
}

} // namespace gr::cellsync::ofdm
