// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/gsm/frame.h"

namespace gr::cellsync::gsm {

/// The power of a dwell by time and frequency, in windows a little shorter than a burst.
class spectrogram
{
public:
    static constexpr int size = 512;
    static constexpr int hop = 384;
    static constexpr double column_hz = rate_hz / size;
    static constexpr int zero_column = size / 2;

    spectrogram();

    void compute(span<const sample> samples);

    int rows() const { return d_rows; }
    const float* row(int index) const { return &d_powers[std::size_t(index) * size]; }

    /// Of each column, over all rows.
    span<const float> sums() const { return d_sums; }

    /// The mean of sums() from one frequency to another.
    float level(double low_hz, double high_hz) const;

private:
    dsp::fft d_forward{ size, dsp::fft::direction::forward };
    buffer<sample> d_window;
    int d_rows = 0;
    buffer<float> d_powers;
    buffer<float> d_sums;
};

} // namespace gr::cellsync::gsm
