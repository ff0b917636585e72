// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/chip_stream.h"

namespace gr::cellsync::wcdma {

/// Pairs of frequencies, at 1/2, 3/2, ... of a spacing above and below the tuned one.
class offset_bank
{
public:
    offset_bank(int pairs, double spacing_hz);

    int pairs() const { return d_pairs; }

    /// Per pair, the cosine and then the sine of each of the code's first eight pieces.
    const float* weights() const { return d_weights.data(); }

private:
    int d_pairs;
    buffer<float> d_weights;
};

/// The hierarchical Golay correlator of the primary synchronisation code, for the 5120
/// positions of one slot. It takes 13 additions a sample: 6 for the inner sequence and 7
/// for the outer (TS 25.213 annex A).
///
/// Powers are scaled to a mean of 1 in each slot, so that no burst outweighs the rest.
class psc_filter
{
public:
    /// How many symbols a slot's positions reach.
    static constexpr int symbols_read = slot_symbols + 1;

    /// Correlates with the inner sequence, from sample `first` of the stream.
    void start_slot(const chip_stream& stream, int first);

    /// Finishes with the outer sequence.
    void write_powers(float* powers);

    /// Finishes with the outer sequence turned to each frequency of the bank, and adds
    /// the powers to rows `stride` apart, lowest frequency first. With `restart` they
    /// replace what the rows held.
    void
    add_powers(const offset_bank& bank, float* rows, std::ptrdiff_t stride, bool restart);

private:
    buffer<float> d_re;
    buffer<float> d_im;
    buffer<float> d_scratch;
    float d_gain = 0;
};

/// What a thread needs to correlate the input itself, a slot at a time.
struct slot_correlator {
    chip_stream one_slot{ chip_stream::reach::short_pulse };
    psc_filter filter;

    void start(span<const sample> in, int slot, double offset_hz)
    {
        one_slot.tune({ offset_hz });
        one_slot.load(in, slot * slot_samples, psc_filter::symbols_read);
        filter.start_slot(one_slot, 0);
    }
};

} // namespace gr::cellsync::wcdma
