// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"

namespace gr::cellsync::dsp {

/// Runs one block of a signal through many matched filters at once, by overlap-save.
///
/// Each filter has one lane of the CPU's vectors, so the inverse FFT needs no shuffles,
/// and the product before it and the power after it cost no pass of their own. A bank
/// of one lane runs on FFTW and VOLK instead. Outputs are "rows"
/// of one float per lane, and must be aligned as a buffer is.
class filter_bank
{
public:
    static constexpr int bins = 512;
    static constexpr int rows = 448; ///< the first of a block's outputs, which are kept
    static constexpr int total_rows = 384; ///< the first of those, which are also summed
    static constexpr int row_multiple = 8;

    /// 8 or 16 where the tuned kernels run, else 1.
    static int widest_lanes();

    explicit filter_bank(int lanes = widest_lanes());
    int lanes() const { return d_lanes; }

    /// `response` has `bins` values; null switches the lane off.
    void set_filter(int lane, const sample* response);

    /// Row n of `out` becomes |y(n)|^2 weights[n], where y is the unscaled inverse FFT of
    /// `spectrum` times the lane's response. `totals` is one row, and is added to.
    void powers(const sample* spectrum, const float* weights, float* out, float* totals);

    /// Row n of `out` becomes the best, over the lines, of the sum of rows n + offset of
    /// `in`. Each line is `terms` of `offsets`. `count` must be a multiple of
    /// row_multiple. line_of() tells the best line from the sum, whose lowest bits it
    /// takes.
    void best_sums(
        const float* in, span<const int> offsets, int terms, int count, float* out) const;
    static int line_of(float sum);
    static constexpr int most_lines = 512;

    /// best[n] becomes at least the largest lane of row n times `scales`.
    void raise_to_rows(const float* in, const float* scales, span<float> best) const;

private:
    void powers_on_volk(const sample* spectrum,
                        const float* weights,
                        float* out,
                        float* total);

    int d_lanes;
    fft d_inverse{ bins, fft::direction::inverse };
    buffer<sample> d_response; ///< of a single lane

    /// In the order that the FFT reads; real row, then imaginary.
    buffer<float> d_responses;
    buffer<float> d_work;
};

} // namespace gr::cellsync::dsp
