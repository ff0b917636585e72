// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/frame.h"

/// The hot loops whose sums must stay in vector registers.
namespace gr::cellsync::wcdma {

/// The sizes of the outputs below are multiples of this.
constexpr int kernel_tile = 64;

/// out[n] = the sum of values[n + offset], over `offsets`.
void sum_shifted(const float* values, span<const int> offsets, span<float> out);

/// Raises each of `largest` to that sum, for each row of `terms` offsets.
void raise_to_sums(const float* values,
                   span<const int> offsets,
                   int terms,
                   span<float> largest);

/// The even and the odd samples of a real signal.
template <class T>
struct sample_phases {
    T* even;
    T* odd;
};

/// For one symbol: output n is the sum of taps[k] times input n + k. The number of taps
/// is even.
void filter_symbol(sample_phases<const float> in,
                   span<const float> taps,
                   sample_phases<float> out);

/// For the chips at each of `offsets`, two values: the sum of either half of a symbol,
/// times the conjugate of a code. Those of the next offset lie `stride` further on.
void correlate_halves(planar<const float> chips,
                      span<const int> offsets,
                      const symbol_buffer& code,
                      sample* halves,
                      std::ptrdiff_t stride);

struct chip_path {
    int delay_chips;
    sample gain;
};

/// For one symbol: chips[n] loses gain * sent[n - delay_chips] for each path.
void subtract_paths(planar<const float> sent,
                    span<const chip_path> paths,
                    planar<float> chips);

} // namespace gr::cellsync::wcdma
