// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/gsm/fcch/spectrogram.h"
#include "standards/gsm/findings.h"

#include <gr_cellsync/gsm_defaults.h>

namespace gr::cellsync::gsm {

/// Finds the FCCH bursts of all channels at once, at any frequency: tones that stand
/// above what comes before and after them, as a spur does not, and above the frequencies
/// beside them, as a burst of data does not.
///
/// Where the spectrum shows a carrier whose FCCH may be missing, it looks for the SCH
/// itself.
class fcch_detector : public first_stage<sync_candidate>
{
public:
    struct config {
        double max_offset_hz = defaults::max_offset_hz;

        /// For each time and frequency, of which a channel has 270,000 a second.
        double false_alarm_probability =
            defaults::gsm_fcch_detector::false_alarm_probability;
    };

    explicit fcch_detector(const config& settings);

    const char* name() const override { return "fcch"; }
    void process(const dwell& input, std::vector<sync_candidate>& out) override;

    /// For each window of the dwell, the highest power over the threshold for its
    /// frequency.
    span<const float> metric() const override { return d_metric; }

private:
    void find_tones(const dwell& input,
                    const spectrogram& powers,
                    std::vector<sync_candidate>& out);
    void find_without_tones(const dwell& input,
                            const spectrogram& powers,
                            std::vector<sync_candidate>& out);

    int d_reach_columns;
    double d_threshold;
    std::int64_t d_next_thorough_look = 0; ///< a stream position
    buffer<float> d_metric;
    std::vector<double> d_offsets_hz;
};

} // namespace gr::cellsync::gsm
