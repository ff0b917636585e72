// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "ofdm/primary_channel.h"

namespace gr::cellsync::ofdm {

/// Reads a cell's group and frame timing from the pair of short codes in its S-SCH.
///
/// The S-SCH is descrambled by the P-SCH number and weighted by the channel that the
/// P-SCH shows. Even and odd half frames are summed apart; a word's metric adds its two
/// codes in the one and the swapped two in the other, so a single S-SCH serves as well as
/// many. What is left of the carrier offset turns all of them alike, and is read off the
/// winner.
///
/// Each cell found is subtracted. That removes the false P-SCH peaks around it, and
/// uncovers synchronised neighbours, which are looked for at once under every P-SCH
/// number.
///
/// Findings: `code` is the cell's number, `position` a frame start near the dwell's
/// middle.
class pair_detector : public stage
{
public:
    struct config {
        /// Of one P-SCH peak giving any word. The pilots check what passes, so it is
        /// high.
        double false_alarm_probability = 0.02;
    };

    pair_detector(sync_format format, const config& settings);

    const char* name() const override { return "sss"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The best finding's score for each group, with its two orders side by side.
    span<const float> metric() const override { return d_metric; }

private:
    struct detection {
        int layout = 0;
        int group = 0;
        int half = 0; ///< the half of the frame that the track's half frame 0 is
        sample correlation;
        double score = 0;
    };
    struct candidate {
        primary_track track;
        int reach; ///< how many samples off its timing may be
    };

    bool lock(span<const sample> samples, candidate& next);
    detection detect(span<const sample> samples, const primary_track& track);
    double sum_halves(span<const sample> samples, const primary_track& track, int lead);
    void subtract(residual& rest, const primary_track& track, const detection& found);

    sync_format d_format;
    double d_threshold;
    primary_channel d_channel;
    symbol_codec d_codec;
    std::vector<candidate> d_waiting;        ///< the next one is last
    std::array<buffer<sample>, 2> d_sums;    ///< by parity of the half frame
    std::array<buffer<sample>, 2> d_by_code; ///< likewise
    buffer<sample> d_word;
    buffer<sample> d_seen;
    buffer<sample> d_smooth;
    buffer<float> d_shares;
    buffer<float> d_best_shares;
    double d_best_count = 0; ///< of the values that those are shares of
    buffer<float> d_metric;
};

} // namespace gr::cellsync::ofdm
