// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// The channel over the subcarriers of a block. Delays are in samples of the stream.
struct block_channel {
    std::array<sample, block_subcarriers> gains{};
    double delay = 0;  ///< of the strongest path
    double spread = 0; ///< of the paths about that one, as an rms
    double score = 0;  ///< the dsp::match_score() of the strongest path
    double noise = 1;  ///< the power in one element that the paths leave unexplained
};

/// Estimates a channel as a few paths, each the strongest of what the others leave. A
/// flat channel so costs one unknown, and a rich one as many as stand out of the noise.
class path_fit
{
public:
    struct search {
        double delay = 0; ///< about which the strongest path lies
        double reach = 0;
        double least_score = 0; ///< under which no more paths are looked for
    };

    path_fit();

    /// Forgets what has been added.
    void clear();
    /// Takes in subcarriers of one symbol, from `first` up. `sent` has a magnitude of 1,
    /// or is 0 where it is not known.
    void add(span<const sample> seen, const sample* sent, int first);
    void add(span<const sample> seen, const float* sent, int first);
    /// Every symbol but the PSS, which has a level of its own and is shared by many
    /// cells.
    void add(const block_grid& seen, const block_grid& sent, subcarrier_range heard);

    /// Of what has been added, which is then forgotten.
    block_channel solve(const search& wanted);

private:
    double strongest_delay(double middle, double reach);

    dsp::fft d_inverse; ///< its input begins with the sums of seen * conj(sent)
    std::array<float, block_subcarriers> d_counts{};
    double d_energy = 0;
};

} // namespace gr::cellsync::nr
