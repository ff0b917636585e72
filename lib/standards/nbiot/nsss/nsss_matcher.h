// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/signals.h"
#include "standards/nbiot/waveform.h"

namespace gr::cellsync::nbiot {

/// Holds the subframes of one dwell that may have an NSSS, and matches them against every
/// cell. Frames add in power, as each may come from another antenna.
class nsss_matcher
{
public:
    /// A cell, and the number of the timeline's frame 0 modulo nsss_period.
    struct hypothesis {
        int id = 0;
        int frame = 0;
    };

    void read(span<const sample> samples, const timeline& frames);

    /// How many of the subframes have an NSSS when frame 0 has such a number.
    int looks(int frame) const;

    /// Scores all hypotheses, for a cell that comes `delay` samples late.
    void match(double delay);

    /// By frame / 2 and then by cell, the scores of the hypotheses whose frame has this
    /// parity. On noise, each is a sum of looks() powers of mean 1.
    span<const float> scores(int parity) const { return d_scores[parity]; }
    float score(hypothesis one) const
    {
        return d_scores[one.frame % 2][one.frame / 2 * cell_ids + one.id];
    }

    /// Takes a cell out of the subframes, and returns how many samples late it comes: 0
    /// unless it is clearly so.
    double subtract(hypothesis found);

private:
    subframe_reader d_reader;
    int d_first_frame = 0;
    std::vector<nsss_values> d_received; ///< one for each frame
    std::array<buffer<float>, 2> d_scores;
};

} // namespace gr::cellsync::nbiot
