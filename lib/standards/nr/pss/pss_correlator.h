// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nr/findings.h"
#include "standards/nr/pss/likely_offsets.h"
#include "standards/nr/pss/matched_search.h"
#include "standards/nr/pss/prefix_search.h"

#include <gr_cellsync/nr_defaults.h>

namespace gr::cellsync::nr {

/// Finds the PSS of one subcarrier spacing. Every dwell is searched at every offset for
/// blocks that reach the noise. The search for weaker ones costs far more, and runs at
/// the likely offsets: for the longest period of a burst at first, and then now and
/// again.
class pss_correlator : public first_stage<block_candidate>
{
public:
    struct config {
        int scs_khz = defaults::nr::scs_khz;
        double max_offset_hz = defaults::max_offset_hz;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of a peak at each position, root and offset.
        double false_alarm_probability =
            defaults::nr_pss_correlator::false_alarm_probability;
        /// From one search for weak cells to the next; 0 for every dwell.
        double weak_search_s = defaults::nr_pss_correlator::weak_search_s;
    };

    /// The largest offset that keeps a PSS in the stream.
    static double reach_hz(const numerology& spacing)
    {
        return 50 * spacing.spacing_hz();
    }

    explicit pss_correlator(const config& settings);

    const char* name() const override { return "pss"; }
    void process(const dwell& input, std::vector<block_candidate>& out) override;

    /// The scores of the peaks, over the usual period of the bursts.
    span<const float> metric() const override;

private:
    bool is_explained(const pss_peak& peak, const pss_peak& better) const;

    numerology d_spacing;
    config d_config;
    prefix_search d_strong;
    matched_search d_weak;
    likely_offsets d_offsets;
    int d_weak_searches = 0;
    double d_next_weak_search = 0;
    std::vector<pss_peak> d_peaks;
    std::int64_t d_dwell_begin = 0; ///< of those
    mutable buffer<float> d_metric; ///< drawn when it is asked for
    mutable bool d_is_drawn = false;
};

} // namespace gr::cellsync::nr
