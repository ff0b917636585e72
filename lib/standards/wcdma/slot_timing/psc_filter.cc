// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/psc_filter.h"

#include "dsp/kernels.h"
#include "dsp/vectorised.h"
#include "standards/wcdma/sync_codes.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr std::ptrdiff_t piece = std::ptrdiff_t{ 2 } * piece_chips; // in samples
constexpr int half_pieces = code_pieces / 2;
constexpr std::ptrdiff_t inner_sums = slot_samples + (code_pieces - 1) * piece;

// Each kernel is two stages of the correlator. Positions are taken in tiles, so that what
// one kernel writes is still in the nearest cache for the next.
constexpr std::ptrdiff_t inner_tile_chips = inner_sums / 2 / 5;
constexpr std::ptrdiff_t outer_tile = slot_samples / 5;
constexpr std::ptrdiff_t scratch_row = outer_tile + 3 * piece;

/// Delays of 8 chips and 1.
CELLSYNC_VECTORISED void inner_first(const float* in, float* out)
{
    constexpr int whole_vectors = inner_tile_chips + 16;
#pragma omp simd
    for (int n = 0; n < whole_vectors; ++n)
        out[n] = (in[n] + in[n + 8]) + (in[n + 1] - in[n + 9]);
}

/// Delays of 4 and 2 chips. It puts the even and the odd samples back in turn.
CELLSYNC_VECTORISED void inner_second(const float* even, const float* odd, float* out)
{
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < inner_tile_chips; ++n) {
        out[2 * n] = (even[n] + even[n + 4]) + (even[n + 2] - even[n + 6]);
        out[2 * n + 1] = (odd[n] + odd[n + 4]) + (odd[n + 2] - odd[n + 6]);
    }
}

/// Delays of 8 and 4 pieces. It writes two rows, a Golay pair.
CELLSYNC_VECTORISED void outer_first(const float* in, float* pair)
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
CELLSYNC_VECTORISED void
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

    [[gnu::always_inline]] void load(const float* in)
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

CELLSYNC_VECTORISED void add_bank_powers(planar<const float> in,
                                         const offset_bank& bank,
                                         float gain,
                                         float* rows,
                                         std::ptrdiff_t stride,
                                         bool restart)
{
    mirrored_pieces re;
    mirrored_pieces im;
    const int pairs = bank.pairs();
    const tile zeros{};
    for (int first = 0; first < slot_samples; first += bank_tile) {
        re.load(in.re + first);
        im.load(in.im + first);
        const float* weights = bank.weights();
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

float energy(const buffer<float>& parts)
{
    return dsp::energy(
        { reinterpret_cast<const sample*>(parts.data()), parts.size() / 2 });
}

} // namespace

offset_bank::offset_bank(int pairs, double spacing_hz)
    : d_pairs(pairs), d_weights(std::size_t{ code_pieces } * pairs)
{
    for (int pair = 0; pair < pairs; ++pair)
        for (int m = 0; m < half_pieces; ++m) {
            const double from_middle_s =
                (half_pieces - 0.5 - m) * piece_chips / chip_rate_hz;
            const sample turn = dsp::phasor((pair + 0.5) * spacing_hz * from_middle_s);
            d_weights[pair * code_pieces + m] = turn.real();
            d_weights[pair * code_pieces + half_pieces + m] = turn.imag();
        }
}

void psc_filter::start_slot(const chip_stream& stream, int first)
{
    d_re.resize(inner_sums);
    d_im.resize(inner_sums);
    d_scratch.resize(4 * scratch_row);
    const auto correlate = [&](const float* even, const float* odd, float* out) {
        for (std::ptrdiff_t chip = 0; chip < inner_sums / 2; chip += inner_tile_chips) {
            inner_first(even + chip, d_scratch.data());
            inner_first(odd + chip, &d_scratch[scratch_row]);
            inner_second(d_scratch.data(), &d_scratch[scratch_row], out + 2 * chip);
        }
    };
    correlate(stream.at(first).re, stream.at(first + 1).re, d_re.data());
    correlate(stream.at(first).im, stream.at(first + 1).im, d_im.data());

    const float mean_power = (energy(d_re) + energy(d_im)) * code_pieces / inner_sums;
    d_gain = std::isnormal(mean_power) ? 1 / mean_power : 0;
}

void psc_filter::write_powers(float* powers)
{
    float* const re_pair = d_scratch.data();
    float* const im_pair = re_pair + 2 * scratch_row;
    for (std::ptrdiff_t first = 0; first < slot_samples; first += outer_tile) {
        outer_first(&d_re[first], re_pair);
        outer_first(&d_im[first], im_pair);
        outer_second(re_pair, im_pair, d_gain, powers + first);
    }
}

void psc_filter::add_powers(const offset_bank& bank,
                            float* rows,
                            std::ptrdiff_t stride,
                            bool restart) const
{
    add_bank_powers({ d_re.data(), d_im.data() }, bank, d_gain, rows, stride, restart);
}

} // namespace gr::cellsync::wcdma
