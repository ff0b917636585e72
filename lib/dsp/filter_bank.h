// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"

#include <array>

namespace gr::cellsync::dsp {

/// Holds the spectra of a signal's blocks, and runs matched filters over them by
/// overlap-save.
///
/// Sixteen blocks form a group, and each has one lane of a vector of 16-bit integers. So
/// the inverse FFT needs no shuffles, and the product before it and the power after it
/// cost no pass of their own. Rounding adds noise 38 dB under a block's mean power.
/// Without AVX2, or on the VOLK path, the blocks go through FFTW one by one.
class filter_bank
{
public:
    static constexpr int bins = 512; ///< of a filter
    static constexpr int lanes = 16;
    static constexpr int most_rows = 448;

    /// One output of each block of a group.
    struct alignas(32) row {
        std::array<std::uint16_t, lanes> lane;
    };
    using lane_gains = std::array<float, lanes>;

    /// A complex factor with 15 bits of fraction. Each part stands twice, so that a plain
    /// load spreads it over a vector.
    struct factor {
        factor() = default;
        explicit factor(sample value);
        std::int32_t re;
        std::int32_t im;
        std::int32_t crossed_im; ///< the first of the two is negated
    };

    /// `bins` values of a response, scaled to an energy of 1.
    struct filter {
        explicit filter(span<const sample> response);
        buffer<sample> exact;
        std::vector<factor> rounded;
    };

    struct shape {
        int groups = 0;
        int width = 0; ///< the bins of a spectrum, a multiple of 8
        int rows = 0;  ///< the first outputs of a block, which are kept; a multiple of 16
        int rows_per_weight = 1; ///< a power of two, up to 16
    };

    /// Those of a group's blocks.
    struct spectra {
        const sample* first;
        int stride;
    };

    /// Forgets all spectra. The kernels are those for vectors of `vector_lanes` floats.
    void reshape(const shape& wanted, int vector_lanes = widest_vector_lanes());

    /// 8 or 16 where the tuned kernels run, else 1.
    static int widest_vector_lanes();

    /// Takes the spectra of a group, and the weights of each block's
    /// rows. A weight should be one over the power that noise gives there. Several
    /// threads may load a group each.
    void
    load(int group, const spectra& in, const std::array<const float*, lanes>& weights);

    /// Row n of `out` becomes |y(n)|^2 times its weight and the lane's gain, rounded, and
    /// at most `ceiling`. y is the unscaled inverse FFT of the filter times the bins from
    /// `first_bin` on. Returns the sum of all values before they were rounded or limited.
    float powers(int group,
                 int first_bin,
                 const filter& matched,
                 const lane_gains& gains,
                 int ceiling,
                 row* out,
                 scratch& memory) const;

    /// Row n of `out` becomes the best, over the lines, of the sum of rows n + offset of
    /// `in`. Each line is `terms` of `offsets`. No sum may pass 65535, and `out` has a
    /// multiple of 16 rows.
    static void
    best_sums(const row* in, span<const int> offsets, int terms, span<row> out);

    /// Writes all of the first lane, then all of the second, and so on. `in` has a
    /// multiple of 16 rows.
    static void unzip(span<const row> in, std::uint16_t* out);

private:
    std::size_t weights_per_block() const
    {
        return d_shape.rows / d_shape.rows_per_weight;
    }

    shape d_shape;
    int d_vector_lanes = 1;
    buffer<sample> d_exact;         ///< on VOLK: by group, lane and bin
    buffer<std::int16_t> d_rounded; ///< else by group and bin
    buffer<float> d_weights;        ///< by group, row and lane
};

} // namespace gr::cellsync::dsp
