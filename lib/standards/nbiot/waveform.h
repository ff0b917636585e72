// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/nbiot/frame.h"

/// Between elements and samples: TS 36.211 10.2.8. The powers of a symbol's elements add
/// up to the mean power of its samples.
namespace gr::cellsync::nbiot {

/// Writes one symbol and its prefix, which is as long as `out` leaves room for.
void write_symbol(span<const sample> values, span<sample> out);

/// The whole NPSS, from its first prefix on.
buffer<sample> npss_waveform();

/// A window of `size` + `edge` gains that rises and falls over `edge` samples. Folded
/// onto `size` samples it is flat, so subcarriers stay orthogonal, and yet a strong
/// signal further off does not leak in.
buffer<sample> folding_window(int size, int edge);

/// out = in * window, with what lies beyond the length of `out` added to its start.
void fold(const sample* in, span<const sample> window, span<sample> out);

/// Demodulates a carrier at any offset and fractional timing.
class subframe_reader
{
public:
    subframe_reader();

    /// The carrier's phase is zero at the first of the samples, which must outlive the
    /// reads. Beyond them lies silence.
    void tune(span<const sample> samples, const timeline& frames);

    /// Fills that symbol of the grid.
    void read_symbol(int subframe, int symbol, subframe_grid& grid);

    /// Fills the grid from `first_symbol` on.
    void read(int subframe, int first_symbol, subframe_grid& grid);

    /// Takes what would read as `grid` out of a copy of the samples.
    void subtract(int subframe, const subframe_grid& grid, span<sample> copy) const;

private:
    span<const sample> d_samples;
    timeline d_frames;
    buffer<sample> d_window;
    buffer<sample> d_tuned_window; ///< also moves the lowest subcarrier to 0
    buffer<sample> d_padded;
    dsp::fft d_forward;
};

} // namespace gr::cellsync::nbiot
