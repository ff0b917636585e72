// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/npss/repeat_search.h"

#include <optional>

namespace gr::cellsync::nbiot {

/// Tests a guess with the NPSS's matched filter, over the timings, offsets and drifts
/// about it. Frames add in power, as each may come from another antenna.
///
/// The symbols are summed first, which leaves one symbol to be matched. That sum is the
/// same for offsets a symbol rate apart.
class acquisition
{
public:
    acquisition(double max_clock_ppm, double false_alarm_probability);

    /// The best match, to a few samples and 250 Hz, if it passes.
    std::optional<timeline> test(const dwell& input, const npss_guess& guess);

    /// What the scores of so many frames must add up to.
    double threshold(int frames) const;

private:
    struct match {
        float score = 0;
        int alias = 0;
        int column = 0;
        double clock_ppm = 0;
    };

    void filter_frame(span<const sample> around, double offset_hz, span<float> scores);
    match best_match(span<const float> scores, int frames) const;

    double d_max_clock_ppm;
    double d_false_alarm_probability;
    dsp::fft d_forward;
    dsp::fft d_inverse;
    buffer<sample> d_downshift;
    buffer<float> d_scores; ///< by frame, alias and timing
};

} // namespace gr::cellsync::nbiot
