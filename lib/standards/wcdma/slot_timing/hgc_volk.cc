// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/hgc_kernels.h"

#include "dsp/volk_rows.h"

namespace gr::cellsync::wcdma::hgc {

namespace {

using namespace dsp::rows;

span<float> row_of(float* scratch, int row, std::size_t size)
{
    return { scratch + row * scratch_row, size };
}

/// Delays of 8, 1, 4 and 2 chips.
void inner_tile(const float* in, float* scratch, span<float> out)
{
    const auto first = row_of(scratch, 0, inner_tile_chips + 8);
    const auto spare = row_of(scratch, 1, first.size());
    add(in, in + 8, first);
    subtract(in + 1, in + 9, spare);
    add(first.data(), spare.data(), first);
    add(&first[0], &first[4], out);
    subtract(&first[2], &first[6], spare.first(out.size()));
    add(out.data(), spare.data(), out);
}

void inner_on_volk(const float* even, const float* odd, float* scratch, float* out)
{
    const auto evens = row_of(scratch, 2, inner_tile_chips);
    const auto odds = row_of(scratch, 3, inner_tile_chips);
    for (std::ptrdiff_t chip = 0; chip < inner_sums / 2; chip += inner_tile_chips) {
        inner_tile(even + chip, scratch, evens);
        inner_tile(odd + chip, scratch, odds);
        interleave(evens, odds.data(), reinterpret_cast<sample*>(out) + chip);
    }
}

/// Delays of 8, 4, 1 and 2 pieces.
void outer_part(const float* in, float* scratch, span<float> out)
{
    const auto sum = row_of(scratch, 0, scratch_row);
    const auto difference = row_of(scratch, 1, scratch_row);
    const auto a = row_of(scratch, 2, scratch_row);
    const auto b = sum;
    add(in, in + 8 * piece, sum);
    subtract(in + 4 * piece, in + 12 * piece, difference);
    subtract(sum.data(), difference.data(), a);
    add(sum.data(), difference.data(), b);
    add(&a[0], &b[piece], out);
    subtract(&a[2 * piece], &b[3 * piece], difference.first(out.size()));
    add(out.data(), difference.data(), out);
}

/// Leaves gain (re^2 + im^2) in `re`.
void to_power(span<float> re, span<float> im, float gain)
{
    multiply(re.data(), re.data(), re);
    multiply(im.data(), im.data(), im);
    add(re.data(), im.data(), re);
    scale(re.data(), gain, re);
}

void outer_on_volk(planar<const float> in, float gain, float* scratch, float* powers)
{
    const auto im = row_of(scratch, 3, outer_tile);
    for (std::ptrdiff_t first = 0; first < slot_samples; first += outer_tile) {
        const span<float> re(powers + first, outer_tile);
        outer_part(in.re + first, scratch, re);
        outer_part(in.im + first, scratch, im);
        to_power(re, im, gain);
    }
}

/// Piece m and its mirror image turn by opposite angles. So their sum needs only a
/// cosine and their difference a sine, and the two serve both frequencies of a pair.
void turn_pieces(const float* in,
                 const float* weights,
                 float* spare,
                 span<float> cosines,
                 span<float> sines)
{
    const span<float> both(spare, cosines.size());
    std::fill(cosines.begin(), cosines.end(), 0);
    std::fill(sines.begin(), sines.end(), 0);
    for (int m = 0; m < half_pieces; ++m) {
        const int mirror = code_pieces - 1 - m;
        const bool alike = primary_outer[m] == primary_outer[mirror];
        (alike ? add : subtract)(in + m * piece, in + mirror * piece, both);
        add_scaled(spare, primary_outer[m] * weights[m], spare, cosines);
        (alike ? subtract : add)(in + m * piece, in + mirror * piece, both);
        add_scaled(spare, primary_outer[m] * weights[half_pieces + m], spare, sines);
    }
}

void outer_bank_on_volk(planar<const float> in,
                        float gain,
                        float* scratch,
                        const kernels::bank_rows& bank)
{
    const auto row = [&](int index) { return row_of(scratch, index, outer_tile); };
    const auto cosine_re = row(0), sine_re = row(1), cosine_im = row(2), sine_im = row(3),
               re = row(4), im = row(5);
    for (std::ptrdiff_t first = 0; first < slot_samples; first += outer_tile)
        for (int pair = 0; pair < bank.pairs; ++pair) {
            const float* const weights =
                bank.weights + std::ptrdiff_t{ code_pieces } * pair;
            turn_pieces(in.re + first, weights, re.data(), cosine_re, sine_re);
            turn_pieces(in.im + first, weights, re.data(), cosine_im, sine_im);
            for (const bool above : { true, false }) {
                (above ? subtract : add)(cosine_re.data(), sine_im.data(), re);
                (above ? add : subtract)(cosine_im.data(), sine_re.data(), im);
                to_power(re, im, gain);
                const int index = above ? bank.pairs + pair : bank.pairs - 1 - pair;
                const span<float> out(bank.rows + index * bank.stride + first,
                                      outer_tile);
                if (bank.restart)
                    std::copy(re.begin(), re.end(), out.begin());
                else
                    add(out.data(), re.data(), out);
            }
        }
}

} // namespace

const kernels on_volk{ inner_on_volk, outer_on_volk, outer_bank_on_volk };

} // namespace gr::cellsync::wcdma::hgc
