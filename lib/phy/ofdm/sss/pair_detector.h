// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/ofdm/expectation.h"
#include "phy/ofdm/findings.h"
#include "phy/ofdm/sss/primary_channel.h"
#include "phy/ofdm/sss/word_matcher.h"
#include "phy/ofdm/word_channel.h"

#include <gr_cellsync/ofdm_defaults.h>

namespace gr::cellsync::ofdm {

/// Reads a cell's group and frame timing from the pair of short codes in its S-SCH.
///
/// The S-SCH is descrambled by the P-SCH number and matched against every word. What is
/// left of the carrier offset turns it against the P-SCH, and is read off the winner.
///
/// Each cell found is subtracted. That removes the false P-SCH peaks around it, and
/// uncovers synchronised neighbours, which are looked for at once under every P-SCH
/// number.
class pair_detector : public later_stage<symbol_timing, frame_timing>
{
public:
    struct config {
        /// Of one P-SCH peak giving any word. The pilots check what passes, so it is
        /// high.
        double false_alarm_probability =
            defaults::ssch_pair_detector::false_alarm_probability;

        /// The expected cells share that probability. A strong cell at their timing is
        /// still found and passed on, since it hides them until it is subtracted.
        expectation expected = {};
    };

    pair_detector(sync_format format, const config& settings);

    const char* name() const override { return "sss"; }
    void process(const dwell& input,
                 span<const symbol_timing> in,
                 std::vector<frame_timing>& out) override;

    /// The best finding's score for each group, with its two orders side by side.
    span<const float> metric() const override { return d_metric; }

private:
    struct detection {
        int layout = 0;
        int group = 0;
        int half = 0; ///< the half of the frame that the track's half frame 0 is
        sample correlation;
        double score = 0;  ///< over its threshold
        double margin = 0; ///< above it: negative or zero when nothing passed
    };
    struct candidate {
        primary_track track;
        int reach; ///< how many samples off its timing may be
    };

    void bring_best_alias_forward(const dwell& rest);
    bool lock(span<const sample> samples, candidate& next);
    detection detect(const dwell& rest, const primary_track& track, bool draw);
    bool match(span<const sample> samples, const primary_track& track, int lead);
    int best_expected_word(int primary, double half_start, int& count) const;
    void subtract(residual& rest, const primary_track& track, const detection& found);

    sync_format d_format;
    config d_config;
    std::vector<std::vector<int>> d_expected_groups; ///< by P-SCH number
    primary_channel d_channel;
    symbol_codec d_codec;
    word_matcher d_matcher;
    std::vector<candidate> d_waiting;     ///< the next one is last
    std::array<word_channel, 2> d_halves; ///< of the cell being subtracted
    buffer<sample> d_values;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::ofdm
