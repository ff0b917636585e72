// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/ofdm/findings.h"
#include "phy/ofdm/pss/pss_fold.h"

#include <gr_cellsync/ofdm_defaults.h>

namespace gr::cellsync::ofdm {

/// Finds P-SCH symbols: their number, their timing, and roughly the offset and the drift.
///
/// It tries every offset, in steps of at most half a subcarrier. When the dwell says
/// where carriers are expected, it spends the whole dwell on those, and one frame on the
/// rest.
///
/// A Zadoff-Chu sequence also peaks at whole subcarriers beside its true offset; the next
/// stage sorts that out.
class pss_correlator : public first_stage<symbol_timing>
{
public:
    /// The shifts stay inside the forward transform up to here, at LTE's rate.
    static constexpr double widest_offset_hz = 300e3;

    struct config {
        double max_offset_hz = defaults::max_offset_hz;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of one timing, offset, drift and P-SCH number.
        double false_alarm_probability =
            defaults::pss_correlator::false_alarm_probability;
    };

    pss_correlator(const sync_format& format, const config& settings);

    const char* name() const override { return "pss"; }
    void process(const dwell& input, std::vector<symbol_timing>& out) override;

    /// For each sample of a half frame, counted from the start of the stream, the best
    /// score.
    span<const float> metric() const override;

private:
    struct hypothesis {
        int primary;
        int shift_bins;
        bool is_brief;
    };

    struct peak {
        hypothesis tried;
        double position; ///< in the dwell
        double clock_ppm;
        float score;

        bool operator<(const peak& other) const; ///< the better comes first
    };

    /// Of some hypotheses.
    struct outcome {
        std::vector<peak> peaks;
        float least_score = 1;     ///< that a further peak needs to be kept
        buffer<float> best_scores; ///< per lag

        void keep_best();
    };

    void add_hypotheses(span<const int> shifts_bins, bool briefly);
    void find_peaks(const dwell& input, std::optional<double> known_clock_ppm);
    void collect_peaks(const pss_folder& folder,
                       const pss_fold& folded,
                       const hypothesis& tried,
                       outcome& found) const;
    void keep_distinct(const dwell& input, std::vector<symbol_timing>& out);

    config d_config;
    int d_half_frame_samples;
    double d_bin_hz;
    std::vector<pss_folder::filter> d_filters; ///< by P-SCH number
    std::vector<int> d_shifts_bins;
    std::vector<int> d_expected_bins;
    std::vector<hypothesis> d_hypotheses;
    outcome d_found;
    std::int64_t d_dwell_begin = 0;
    std::int64_t d_dwells = 0;

    mutable buffer<float> d_metric; ///< drawn when it is asked for
};

} // namespace gr::cellsync::ofdm
