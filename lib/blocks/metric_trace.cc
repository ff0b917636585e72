// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/metric_trace.h"

#include "core/iq_swap.h"
#include "dsp/kernels.h"
#include "dsp/thresholds.h"

namespace gr::cellsync {

namespace {

constexpr double false_alarm_probability = 1e-6;

/// Long enough that one peak hardly raises the mean, which is taken as the noise.
int block_size_for(int signal_size)
{
    int size = 4096;
    while (size < 4 * signal_size)
        size *= 2;
    return size;
}

} // namespace

metric_trace::metric_trace(span<const sample> signal, int lag, int least_delay)
    : d_lag(lag),
      d_forward(block_size_for(length(signal)), dsp::fft::direction::forward),
      d_inverse(d_forward.size(), dsp::fft::direction::inverse),
      d_delay(std::max(least_delay, d_forward.size() + lag)),
      d_samples(d_delay),
      d_later(d_forward.size()),
      d_scores(d_forward.size() - signal.size() + 1)
{
    aim(signal, 0, false);
}

void metric_trace::aim(span<const sample> signal,
                       double turns_per_sample,
                       bool conjugated)
{
    const auto padded = d_forward.input();
    std::fill(std::copy(signal.begin(), signal.end(), padded.begin()), padded.end(), 0);
    if (conjugated)
        conjugate(padded);
    if (d_lag == 0)
        dsp::rotate(padded, 0, turns_per_sample, padded.data());
    const auto spectrum = d_forward.run();
    d_reference.assign(spectrum.begin(), spectrum.end());
    conjugate(d_reference);
    d_sent = d_scores.size();
}

void metric_trace::push(span<const sample> in, float* out)
{
    while (!in.empty()) {
        const std::int64_t first = d_samples.end() - d_delay;
        if (first >= 0 && d_sent == d_scores.size())
            correlate(first);
        const std::size_t count = std::min<std::size_t>(
            in.size(), first < 0 ? -first : d_scores.size() - d_sent);
        if (first < 0) {
            out = std::fill_n(out, count, 0.0F);
        } else {
            out = std::copy_n(&d_scores[d_sent], count, out);
            d_sent += count;
        }
        d_samples.push(in.first(count));
        in = in.from(count);
    }
}

void metric_trace::correlate(std::int64_t first)
{
    const auto samples = d_forward.input();
    d_samples.read(first, samples);
    if (d_lag > 0) {
        d_samples.read(first + d_lag, d_later);
        conjugate(d_later);
        dsp::multiply(samples, d_later.data(), samples.data());
    }
    dsp::multiply(d_forward.run(), d_reference.data(), d_inverse.input().data());
    std::fill(d_scores.begin(), d_scores.end(), 0.0F);
    dsp::add_power(d_inverse.run().first(d_scores.size()), d_scores.data());

    const auto threshold =
        static_cast<float>(dsp::sum(d_scores) / length(d_scores) *
                           dsp::power_sum_threshold(1, false_alarm_probability));
    for (float& score : d_scores)
        score = std::isnormal(threshold) ? score / threshold : 0;
    d_sent = 0;
}

} // namespace gr::cellsync
