// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// Correlates a symbol with the 336 SSS of one root, at eight delays side by side. The
/// shifts of an m-sequence are rows of a Hadamard matrix, so that takes three transforms.
class sss_matcher
{
public:
    static constexpr int delays = 8;
    static constexpr double delay_step = 0.75; ///< in samples of the stream

    struct match {
        int group;
        double delay;
        double score; ///< for noise, each symbol adds 1 on average
    };

    void clear() { d_scores.fill(0); }

    /// Adds the powers of one symbol's correlations, at the delays about `middle_delay`.
    void add(span<const sample> seen, int root, double middle_delay = 0);

    /// Its delay counts from the middle one.
    match best() const;

    /// The best score of each group.
    void scores_by_group(span<float> out) const;

private:
    std::array<float, std::size_t{ groups } * delays> d_scores{};
};

} // namespace gr::cellsync::nr
