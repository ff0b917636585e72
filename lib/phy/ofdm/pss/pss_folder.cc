// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pss/pss_folder.h"

#include "dsp/maths.h"
#include "dsp/vectorised.h"

namespace gr::cellsync::ofdm {

namespace {

using bank = dsp::filter_bank;

constexpr int valid_lags = 427; // of a block; the filter wraps around after them
constexpr int period_rows = bank::rows + 4; // so that half frames use other cache sets
constexpr int widest_margin = 150;

// Quieter stretches, against the dwell's mean, hold only leakage.
constexpr float quietest_power = 1e-4F;

constexpr int half_spectrum = pss_folder::forward_size / 2;

/// Leaves the bins at `out`, lowest frequency first, and spoils half as many after them.
void transform_centred(dsp::fft& forward, const sample* in, sample* out)
{
    forward.run(in, out + half_spectrum);
    std::copy_n(out + pss_folder::forward_size, half_spectrum, out);
}

// The energy is taken over whole triples of samples, which are pairs of lags, from one
// before the filter to beyond its end: a burst that reached the filter alone would count
// hugely.
constexpr int window_triples = 45;

/// One over that energy, at each lag. `energies` is scratch space.
CELLSYNC_VECTORISED void
inverse_energies(span<const sample> samples, span<float> energies, float* out)
{
    // Summed as 9 times 5, since a running sum would not vectorise.
    const int triples = length(samples) / 3;
    float* const sums = energies.data();
    const auto* const parts = reinterpret_cast<const float*>(samples.data());
#pragma omp simd
    for (int n = 0; n < triples; ++n) {
        const float* const six = parts + std::ptrdiff_t{ 6 } * n;
        sums[n] = six[0] * six[0] + six[1] * six[1] + six[2] * six[2] + six[3] * six[3] +
                  six[4] * six[4] + six[5] * six[5];
    }
#pragma omp simd
    for (int n = 0; n < triples - 4; ++n)
        sums[n] += sums[n + 1] + sums[n + 2] + sums[n + 3] + sums[n + 4];
#pragma omp simd
    for (int n = 0; n <= triples - window_triples; ++n) {
        const float* const at = sums + n;
        const float energy =
            at[0] + at[5] + at[10] + at[15] + at[20] + at[25] + at[30] + at[35] + at[40];
        out[2 * n + 2] = out[2 * n + 3] = 1 / (energy + quietest_power * fft_size);
    }
    out[0] = out[1] = out[2];
}

} // namespace

buffer<sample> pss_folder::response_of(const buffer<sample>& waveform)
{
    dsp::fft forward(forward_size, dsp::fft::direction::forward);
    std::copy(waveform.begin(), waveform.end(), forward.input().begin());
    buffer<sample> response(forward_size + half_spectrum);
    transform_centred(forward, forward.input().data(), response.data());
    response.resize(forward_size);
    for (sample& bin : response)
        bin = std::conj(bin) / float(forward_size);
    return response;
}

void pss_folder::load(span<const sample> samples,
                      int period_samples,
                      double max_clock_ppm,
                      std::optional<double> known_clock_ppm)
{
    d_period_samples = period_samples;
    d_period_lags = lags_in(period_samples);
    d_lags = 2 * (length(samples) / 3 - window_triples + 2);
    d_periods = (d_lags + d_period_lags - 1) / d_period_lags;
    plan_drifts(max_clock_ppm, known_clock_ppm);
    weigh(samples);

    d_spectra.resize(std::size_t{ forward_size } * d_chunks * d_periods + half_spectrum);
    sample* spectrum = d_spectra.data();
    for (int chunk = 0; chunk < d_chunks; ++chunk)
        for (int period = 0; period < d_periods; ++period, spectrum += forward_size)
            transform_centred(
                d_forward,
                block_at(samples,
                         period * d_period_samples + lags_into_period(chunk) / 2 * 3),
                spectrum);
}

/// The samples themselves, or a copy with zeros beyond the dwell's ends.
const sample* pss_folder::block_at(span<const sample> samples, int first)
{
    const int begin = std::max(0, -first);
    const int end = std::clamp(length(samples) - first, begin, forward_size);
    if (end - begin == forward_size)
        return &samples[first];
    const auto block = d_forward.input();
    std::fill(block.begin(), block.end(), 0);
    if (begin < end)
        std::copy_n(&samples[first + begin], end - begin, &block[begin]);
    return block.data();
}

void pss_folder::plan_drifts(double max_clock_ppm, std::optional<double> known_clock_ppm)
{
    // Neighbouring lines part by one lag at the ends of the dwell.
    const double to_end_lags = (d_periods - 1) * d_period_lags / 2.0;
    const int each_side = std::min(widest_margin / 2,
                                   dsp::round_to_int(max_clock_ppm * 1e-6 * to_end_lags));
    const auto lags_late = [&](int line, int period) {
        const int from_middle = period - d_periods / 2;
        return line == 0
                   ? 0
                   : dsp::round_to_int(line / to_end_lags * from_middle * d_period_lags);
    };

    // Blocks begin at multiples of four lags, which are aligned samples.
    d_margin = (std::abs(lags_late(each_side, 0)) + 4) / 4 * 4;
    d_hop = (valid_lags - 2 * d_margin) / bank::row_multiple * bank::row_multiple;
    d_chunks = (d_period_lags + 2 + d_hop - 1) / d_hop;

    d_drifts_ppm.clear();
    d_lines.clear();
    const int middle =
        dsp::round_to_int(known_clock_ppm.value_or(0) * 1e-6 * to_end_lags);
    const int reach = known_clock_ppm ? 1 : each_side;
    for (int line = std::clamp(middle - reach, -each_side, each_side);
         line <= std::clamp(middle + reach, -each_side, each_side);
         ++line) {
        d_drifts_ppm.push_back(line == 0 ? 0 : line / to_end_lags * 1e6);
        for (int period = 0; period < d_periods; ++period)
            d_lines.push_back(period * period_rows + d_margin - 1 +
                              lags_late(line, period));
    }
}

void pss_folder::weigh(span<const sample> samples)
{
    d_weights.resize(d_margin + first_lag_of(d_periods + 1) +
                     2 * std::size_t{ bank::bins });
    std::fill_n(d_weights.begin(), d_margin, 0);
    std::fill(d_weights.begin() + d_margin + d_lags, d_weights.end(), 0);
    d_powers.resize(std::max(samples.size() / 3,
                             std::size_t{ period_rows } * d_periods * widest_batch()));
    inverse_energies(samples, d_powers, &d_weights[d_margin]);
}

void pss_folder::fold(span<const buffer<sample>> responses,
                      span<const hypothesis> batch,
                      bool briefly)
{
    d_bank = batch.size() == 1 ? &d_single_bank : &d_wide_bank;

    // The output's band lies about the batch, as far as the input's allows.
    constexpr int spare_bins = (forward_size - bank::bins) / 2;
    const int middle_bins =
        (batch[0].shift_bins + batch[batch.size() - 1].shift_bins) / 2;
    const int first_bin = spare_bins + std::clamp(middle_bins, -spare_bins, spare_bins);
    for (int lane = 0; lane < lanes(); ++lane)
        d_bank->set_filter(
            lane,
            lane < length(batch)
                ? &responses[batch[lane].primary][first_bin - batch[lane].shift_bins]
                : nullptr);

    d_brief = briefly && d_periods > 2;
    d_first_period = d_brief ? d_periods / 2 - 1 : 0;
    d_end_period = d_brief ? d_periods / 2 + 1 : d_periods;
    const int terms = d_end_period - d_first_period;
    const span<const int> lines = d_lines;
    const auto offsets =
        d_brief ? lines.part(d_drifts_ppm.size() / 2 * d_periods + d_first_period, terms)
                : lines;

    const std::size_t width = lanes();
    d_folded.resize(width * d_chunks * d_hop);
    d_scales.assign(width, 0);
    int summed_lags = 0;
    for (int chunk = 0; chunk < d_chunks; ++chunk) {
        for (int period = d_first_period; period < d_end_period; ++period) {
            const int first = first_lag_of(period) + lags_into_period(chunk);
            d_bank->powers(
                &d_spectra[std::size_t{ forward_size } * (chunk * d_periods + period) +
                           first_bin],
                &d_weights[d_margin + first],
                &d_powers[width * period * period_rows],
                d_scales.data());
            summed_lags += std::max(
                0, std::min(first + bank::total_rows, d_lags) - std::max(first, 0));
        }
        d_bank->best_sums(
            d_powers.data(), offsets, terms, d_hop, &d_folded[width * chunk * d_hop]);
    }
    for (float& total : d_scales)
        total = total > 1e-20F ? static_cast<float>(summed_lags) / total : 0;
}

int pss_folder::whole_lags() const
{
    return std::min(d_period_lags, d_lags - first_lag_of(d_end_period - 1));
}

double pss_folder::drift_ppm(int lane, int lag) const
{
    return d_drifts_ppm[d_brief ? d_drifts_ppm.size() / 2
                                : bank::line_of(raw_sum(lane, lag))];
}

void pss_folder::best_sums(span<float> out) const
{
    std::fill(out.begin(), out.end(), 0);
    d_bank->raise_to_rows(&d_folded[lanes()], d_scales.data(), out);
}

double pss_folder::position(double lag) const
{
    const int middle_period = d_periods / 2;
    return middle_period * d_period_samples + lag * samples_per_lag;
}

} // namespace gr::cellsync::ofdm
