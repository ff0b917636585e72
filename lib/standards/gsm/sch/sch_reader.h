// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/findings.h"
#include "standards/gsm/receiver/equaliser.h"
#include "standards/gsm/sch/frame_clock.h"
#include "standards/gsm/sch/sch.h"

namespace gr::cellsync::gsm {

/// An SCH burst with good parity, and what all its bits then show.
struct sch_reading {
    sch_message message;
    std::array<float, burst_bits> soft;
    double margin; ///< any other word is at least exp(margin) times less likely

    double position; ///< in the stream, of the strongest path within two bits
    double timing_weight;
    double offset_hz;
    double power;
    double noise; ///< in a band as wide as the bit rate
    double match; ///< on noise, a sum of `taps` noise powers for any one word
    int taps;
};

/// Reads single bursts of timeslot 0. It keeps nothing between calls.
class sch_reader
{
public:
    /// Finds the burst near where the candidate puts it.
    std::optional<sch_reading> acquire(const dwell& input,
                                       const sync_candidate& candidate);

    /// For a burst whose place is known to a few bits.
    std::optional<sch_reading>
    read(const dwell& input, double position, double offset_hz);

    /// The timing of a burst that is neither FCCH nor SCH, from its training bits or as a
    /// dummy burst. Its weight is 0 when it is neither.
    burst_arrival
    time_other(const dwell& input, double position, double offset_hz, int bsic);

    /// Adds how well each training sequence fits such a burst.
    void score_trainings(const dwell& input,
                         double position,
                         double offset_hz,
                         std::array<float, colour_codes>& scores);

private:
    bool is_mirror_image(const dwell& input, const sch_reading& reading);

    burst_reader d_bursts;
    equaliser d_equaliser;
    sch d_sch;
    pattern d_training = pattern::of_training(sync_burst(), sync_format);
    pattern d_dummy = pattern::of_whole(dummy_burst());
};

} // namespace gr::cellsync::gsm
