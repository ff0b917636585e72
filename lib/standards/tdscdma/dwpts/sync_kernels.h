// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/frame.h"

#include <array>

/// The hot loops of the SYNC-DL search. They work on bytes, 64 to a vector instruction.
namespace gr::cellsync::tdscdma {

/// Timings are searched in tiles of this many samples.
constexpr int tile_size = 256;

/// The samples that a tile's correlations reach, rounded up to whole vectors.
constexpr int tile_input_size = tile_size + 160;

/// Pattern 2 * group is a group's code with the forward rotation; the next has the
/// backward one, as a recording with I and Q swapped does.
constexpr int sync_patterns = 2 * groups;

using tile_bytes = std::array<std::uint8_t, tile_size>;

/// The input is rounded to seven levels, which costs 0.2 dB and keeps sums in a byte.
constexpr float quantiser_gain = 2.12F; // makes the deviation of each part 1.5
constexpr int quantiser_limit = 3;
constexpr int power_shift = 5;

/// The mean output for noise: 64 chips of two parts, each of variance 2.169 once rounded.
constexpr double noise_output = 64 * 2 * 2.169 / (1 << power_shift);

/// Correlates in * ramp, of power 1 and with the codes' forward rotation undone, with
/// every pattern. The power for pattern p at sample n goes to out[p * stride][n], and
/// stops at 255.
void correlate_tile(const sample* in, const sample* ramp, tile_bytes* out, int stride);

/// Each four `offsets` from `values` name four rows of a tile's length. Writes each
/// four's mean, rounded up.
void means_of_rows(const std::uint8_t* values, span<const int> offsets, tile_bytes* out);

/// best = the largest of those means.
void max_of_means(const std::uint8_t* values, span<const int> offsets, tile_bytes& best);

/// values &= mask; then raises each of `best` to its value, and returns the largest
/// value.
std::uint8_t raise_to(tile_bytes& values, const tile_bytes& mask, tile_bytes& best);

} // namespace gr::cellsync::tdscdma
