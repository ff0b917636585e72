// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/fcch/training_search.h"

#include "dsp/kernels.h"
#include "standards/gsm/receiver/burst_reader.h"

namespace gr::cellsync::gsm {

namespace {

constexpr int segment = 8192;
constexpr int decimation = 4; // to about a sample per bit
constexpr int slice = segment / decimation;
constexpr bit_run training = sync_format.training;
constexpr int training_samples = static_cast<int>(training.size() * samples_per_bit);
constexpr int step = segment - training_samples;

} // namespace

training_search::training_search()
    : d_forward(segment, dsp::fft::direction::forward),
      d_inverse(slice, dsp::fft::direction::inverse),
      d_spectrum(segment)
{
    const burst bits = sync_burst();
    buffer<sample> wave(training_samples);
    for (int n = 0; n < training_samples; ++n) {
        const double time = n / samples_per_bit - 0.5;
        const int nearest = dsp::round_to_int(time);
        for (int bit = std::max(0, nearest - 2);
             bit < std::min(training.size(), nearest + 3);
             ++bit)
            wave[n] += dsp::phasor(bit / 4.0 + bits[training.begin + bit] / 2.0) *
                       pulse(time - bit);
    }
    transform(wave);
    for (const sample bin : span<sample>(d_spectrum).part((segment - slice) / 2, slice))
        d_filter.push_back(std::conj(bin));
}

void training_search::transform(span<const sample> samples)
{
    const auto input = d_forward.input();
    std::fill(std::copy(samples.begin(), samples.end(), input.begin()), input.end(), 0);
    const auto bins = d_forward.run();
    std::rotate_copy(bins.begin(), &bins[segment / 2], bins.end(), d_spectrum.begin());
}

void training_search::find(const dwell& input,
                           int count,
                           span<const double> offsets_hz,
                           double threshold,
                           std::vector<sync_candidate>& out)
{
    constexpr double bin_hz = rate_hz / segment;
    d_peaks.clear();
    const int end = std::min(count, length(input.samples) - 2 * training_samples);
    for (int first = 0; first < end; first += step) {
        const int held = std::min(segment, length(input.samples) - first);
        transform(input.samples.part(first, held));
        for (const double offset_hz : offsets_hz) {
            const int shift = dsp::round_to_int(offset_hz / bin_hz);
            dsp::multiply(d_filter,
                          &d_spectrum[(segment - slice) / 2 + shift],
                          d_inverse.input().data());
            d_powers.assign((held - training_samples) / decimation, 0);
            dsp::add_power(d_inverse.run().first(d_powers.size()), d_powers.data());

            const int top = dsp::index_of_max(d_powers);
            // The peak is about two values wide, and no part of the level around it.
            const float others =
                std::max(dsp::sum(d_powers) - 2 * d_powers[top], d_powers[top] / 2);
            sync_candidate peak;
            peak.score = d_powers[top] * length(d_powers) / (others * threshold);
            peak.position = input.global(first + top * decimation) -
                            (frame_bits + training.begin) * samples_per_bit;
            peak.offset_hz = shift * bin_hz;
            peak.has_tone = peak.firm = false;
            if (peak.score >= 1)
                d_peaks.push_back(peak);
        }
    }

    std::stable_sort(d_peaks.begin(), d_peaks.end(), [](const auto& a, const auto& b) {
        return a.score > b.score;
    });
    const auto earlier = static_cast<std::ptrdiff_t>(out.size());
    for (const sync_candidate& peak : d_peaks)
        if (std::none_of(
                out.begin() + earlier, out.end(), [&](const sync_candidate& better) {
                    return same_carrier(better.offset_hz, peak.offset_hz);
                }))
            out.push_back(peak);
}

} // namespace gr::cellsync::gsm
