// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/sync_codes.h"

/// The loops of the hierarchical Golay correlator, for the positions of one slot.
namespace gr::cellsync::wcdma::hgc {

constexpr std::ptrdiff_t piece = std::ptrdiff_t{ 2 } * piece_chips; // in samples
constexpr int half_pieces = code_pieces / 2;
constexpr std::ptrdiff_t inner_sums = slot_samples + (code_pieces - 1) * piece;

// Each kernel is two stages of the correlator. Positions are taken in tiles, so that what
// one kernel writes is still in the nearest cache for the next.
constexpr std::ptrdiff_t inner_tile_chips = inner_sums / 2 / 5;
constexpr std::ptrdiff_t outer_tile = slot_samples / 5;
constexpr std::ptrdiff_t scratch_row = outer_tile + 3 * piece;

constexpr std::ptrdiff_t scratch_size = 8 * scratch_row;

struct kernels {
    /// Writes the inner sequence's `inner_sums`, from a real signal's even and odd
    /// samples.
    void (*inner)(const float* even, const float* odd, float* scratch, float* out);

    /// Writes the outer sequence's powers, times `gain`.
    void (*outer)(planar<const float> in, float gain, float* scratch, float* powers);

    /// Likewise for each of `pairs` frequencies above and below, into rows `stride`
    /// apart.
    struct bank_rows {
        const float* weights; ///< as offset_bank has them
        int pairs;
        float* rows;
        std::ptrdiff_t stride;
        bool restart; ///< else the rows are added to
    };
    void (*outer_bank)(planar<const float> in,
                       float gain,
                       float* scratch,
                       const bank_rows& bank);
};

extern const kernels on_volk;
extern const kernels tuned;

} // namespace gr::cellsync::wcdma::hgc
