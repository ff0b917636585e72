// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"

namespace gr::cellsync::tdscdma {

/// The chip pulse is cut off this many samples from its centre.
constexpr int pulse_reach = 16;

/// Filters with the chip pulse: out[n] is the result at in[n + pulse_reach + instant],
/// for an `instant` from -1/2 to 1/2. `in` is 2 * pulse_reach longer than `out`.
///
/// Chips with a zero after each become a signal of their power; that signal becomes twice
/// the chips.
void pulse_filter(const sample* in, double instant, span<sample> out);

/// Copies the samples from `first` on, with silence for those that `samples` lacks.
void copy_padded(span<const sample> samples, int first, span<sample> out);

/// A stretch of signal after the matched filter, with its slow changes of level taken out
/// so that a loud slot counts no more than a quiet one.
class levelled_signal
{
public:
    static constexpr int block_samples = 32;

    /// Reads at least `count` samples from `first` on.
    void read(span<const sample> samples, int first, int count, scratch& memory);

    /// The signal from a position in those samples on. Its power is about 1.
    const sample* at(int position) const { return &d_filtered[position - d_first]; }

    /// Of the block that holds a position, before the levelling.
    float block_power(int position) const
    {
        return d_powers[(position - d_first) / block_samples];
    }

private:
    /// The level is the mean over a block and this many either side: about one SYNC-DL.
    static constexpr int margin_blocks = 2;

    /// Filtered and levelled at once, in the nearest cache.
    static constexpr int piece_blocks = 64;

    void read_piece(span<const sample> samples, int first_block, int blocks);

    int d_first = 0;
    buffer<sample> d_filtered;
    buffer<float> d_powers;
};

} // namespace gr::cellsync::tdscdma
