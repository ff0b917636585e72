// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/hgc_kernels.h"

#include "dsp/lanes.h"

namespace gr::cellsync::wcdma::hgc {

namespace {

/// Delays of 8 chips and 1.
CELLSYNC_INLINE void inner_first(const float* in, float* out)
{
    constexpr int whole_vectors = inner_tile_chips + 16;
#pragma omp simd
    for (int n = 0; n < whole_vectors; ++n)
        out[n] = (in[n] + in[n + 8]) + (in[n + 1] - in[n + 9]);
}

/// Delays of 4 and 2 chips. It puts the even and the odd samples back in turn.
CELLSYNC_INLINE void inner_second(const float* even, const float* odd, float* out)
{
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < inner_tile_chips; ++n) {
        out[2 * n] = (even[n] + even[n + 4]) + (even[n + 2] - even[n + 6]);
        out[2 * n + 1] = (odd[n] + odd[n + 4]) + (odd[n + 2] - odd[n + 6]);
    }
}

/// Delays of 8 and 4 pieces. It writes two rows, a Golay pair.
CELLSYNC_INLINE void outer_first(const float* in, float* pair)
{
#pragma omp simd
    for (int n = 0; n < scratch_row; ++n) {
        const float sum = in[n] + in[n + 8 * piece];
        const float difference = in[n + 4 * piece] - in[n + 12 * piece];
        pair[n] = sum - difference;
        pair[n + scratch_row] = sum + difference;
    }
}

/// Delays of 1 and 2 pieces.
CELLSYNC_INLINE void
outer_second(const float* re_pair, const float* im_pair, float gain, float* powers)
{
    const auto finish = [](const float* a) {
        const float* b = a + scratch_row;
        return (a[0] + b[piece]) + (a[2 * piece] - b[3 * piece]);
    };
#pragma omp simd
    for (int n = 0; n < outer_tile; ++n) {
        const float re = finish(re_pair + n);
        const float im = finish(im_pair + n);
        powers[n] = (re * re + im * im) * gain;
    }
}

constexpr int bank_tile = 32;
using tile = std::array<float, bank_tile>;

/// Piece m and its mirror image 15 - m turn by opposite angles. So their sum needs only a
/// cosine and their difference a sine, and the two serve both frequencies of a pair.
struct mirrored_pieces {
    alignas(64) std::array<tile, half_pieces> sums;
    alignas(64) std::array<tile, half_pieces> differences;

    CELLSYNC_INLINE void load(const float* in)
    {
#pragma GCC unroll 8
        for (int m = 0; m < half_pieces; ++m) {
            const int mirror = code_pieces - 1 - m;
#pragma omp simd
            for (int n = 0; n < bank_tile; ++n) {
                const float early = primary_outer[m] * in[n + m * piece];
                const float late = primary_outer[mirror] * in[n + mirror * piece];
                sums[m][n] = early + late;
                differences[m][n] = early - late;
            }
        }
    }
};

CELLSYNC_INLINE void
add_bank_powers(planar<const float> in, const kernels::bank_rows& bank, float gain)
{
    mirrored_pieces re;
    mirrored_pieces im;
    const auto [all_weights, pairs, rows, stride, restart] = bank;
    const tile zeros{};
    for (int first = 0; first < slot_samples; first += bank_tile) {
        re.load(in.re + first);
        im.load(in.im + first);
        const float* weights = all_weights;
        for (int pair = 0; pair < pairs; ++pair, weights += code_pieces) {
            float* above = rows + (pairs + pair) * stride + first;
            float* below = rows + (pairs - 1 - pair) * stride + first;
            const float* above_before = restart ? zeros.data() : above;
            const float* below_before = restart ? zeros.data() : below;
#pragma omp simd
            for (int n = 0; n < bank_tile; ++n) {
                float cosine_re = 0;
                float cosine_im = 0;
                float sine_re = 0;
                float sine_im = 0;
#pragma GCC unroll 8
                for (int m = 0; m < half_pieces; ++m) {
                    cosine_re += weights[m] * re.sums[m][n];
                    cosine_im += weights[m] * im.sums[m][n];
                    sine_re += weights[half_pieces + m] * re.differences[m][n];
                    sine_im += weights[half_pieces + m] * im.differences[m][n];
                }
                above[n] = above_before[n] + gain * dsp::power({ cosine_re - sine_im,
                                                                 cosine_im + sine_re });
                below[n] = below_before[n] + gain * dsp::power({ cosine_re + sine_im,
                                                                 cosine_im - sine_re });
            }
        }
    }
}

void inner(const float* even, const float* odd, float* scratch, float* out)
{
    dsp::run_vectorised([=] {
        for (std::ptrdiff_t chip = 0; chip < inner_sums / 2; chip += inner_tile_chips) {
            inner_first(even + chip, scratch);
            inner_first(odd + chip, scratch + scratch_row);
            inner_second(scratch, scratch + scratch_row, out + 2 * chip);
        }
    });
}

void outer(planar<const float> in, float gain, float* scratch, float* powers)
{
    dsp::run_vectorised([=] {
        float* const im_pair = scratch + 2 * scratch_row;
        for (std::ptrdiff_t first = 0; first < slot_samples; first += outer_tile) {
            outer_first(in.re + first, scratch);
            outer_first(in.im + first, im_pair);
            outer_second(scratch, im_pair, gain, powers + first);
        }
    });
}

void outer_bank(planar<const float> in,
                float gain,
                float* /*scratch*/,
                const kernels::bank_rows& bank)
{
    dsp::run_vectorised([=] { add_bank_powers(in, bank, gain); });
}

} // namespace

const kernels tuned{ inner, outer, outer_bank };

} // namespace gr::cellsync::wcdma::hgc
