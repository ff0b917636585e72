// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/fcch/spectrogram.h"

#include "dsp/kernels.h"
#include "dsp/vectorised.h"

namespace gr::cellsync::gsm {

namespace {

CELLSYNC_VECTORISED void take_powers(span<const sample> bins, float* row, float* sums)
{
#pragma omp simd
    for (std::size_t n = 0; n < bins.size(); ++n) {
        row[n] = dsp::power(bins[n]);
        sums[n] += row[n];
    }
}

} // namespace

// The window keeps a strong carrier out of the other channels. Its alternating sign puts
// the lowest frequency first.
spectrogram::spectrogram() : d_window(size)
{
    for (int n = 0; n < size; ++n)
        d_window[n] =
            static_cast<float>((n % 2 == 0 ? 1 : -1) * std::sin(pi * (n + 0.5) / size));
}

void spectrogram::compute(span<const sample> samples)
{
    d_rows = length(samples) < size ? 0 : (length(samples) - size) / hop + 1;
    d_powers.resize(std::max(d_powers.size(), std::size_t(d_rows) * size));
    d_sums.assign(size, 0);
    for (std::size_t index = 0; index < std::size_t(d_rows); ++index) {
        dsp::multiply(d_window, &samples[index * hop], d_forward.input().data());
        take_powers(d_forward.run(), &d_powers[index * size], d_sums.data());
    }
}

float spectrogram::level(double low_hz, double high_hz) const
{
    const auto column_of = [](double hz) {
        return std::clamp(zero_column + dsp::round_to_int(hz / column_hz), 0, size - 1);
    };
    const int count = column_of(high_hz) - column_of(low_hz) + 1;
    return dsp::sum(sums().part(column_of(low_hz), count)) / static_cast<float>(count);
}

} // namespace gr::cellsync::gsm
