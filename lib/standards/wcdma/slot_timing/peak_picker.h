// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/majority_vote.h"
#include "standards/wcdma/slot_timing/slot_powers.h"

namespace gr::cellsync::wcdma {

/// The decisions of step 1. It accumulates the 5120 positions of a slot, and after every
/// frame compares the peaks with a threshold over the measured noise.
class peak_picker
{
public:
    struct config {
        int most_firm_peaks;
        int tentative_peaks;
        int votes; ///< frames that must agree on a position for it to be tentative
    };

    /// Positions within `reach` samples of `position`.
    struct window {
        double position;
        double reach;
    };

    struct peak {
        double position; ///< in the middle slot
        double score;    ///< at the end, over the threshold
        int firm_frames; ///< after which it was firm; 0 for a tentative peak
        bool masked;
    };

    explicit peak_picker(const config& settings);

    /// Strongest first, without sidelobes. `false_alarm_probability` is that of any
    /// position being firm. Peaks inside the mask count towards neither limit.
    const std::vector<peak>& detect(const slot_powers& powers,
                                    double clock_ppm,
                                    double false_alarm_probability,
                                    span<const window> mask);

    /// The accumulators over the last threshold.
    span<const float> metric() const { return d_total; }

private:
    void accumulate(const slot_powers& powers, double clock_ppm, span<const window> mask);
    void set_thresholds(int slots, double false_alarm_probability);
    peak decide(int position) const;
    bool is_sidelobe(const peak& weaker) const;

    config d_config;
    majority_vote d_vote;
    buffer<float> d_frames; ///< each frame's own sums
    buffer<float> d_total;
    buffer<float> d_scratch;
    std::vector<double> d_thresholds; ///< for the sum up to the end of each frame
    double d_noise_score = 0;
    std::vector<int> d_maxima;
    std::vector<peak> d_peaks;
};

} // namespace gr::cellsync::wcdma
