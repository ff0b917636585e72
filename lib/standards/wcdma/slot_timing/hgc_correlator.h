// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/wcdma/findings.h"
#include "standards/wcdma/slot_timing/offset_search.h"
#include "standards/wcdma/slot_timing/peak_picker.h"

#include <gr_cellsync/hints.h>
#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync::wcdma {

/// The largest carrier offset at which the front end's filter leaves a cell whole.
constexpr double reach_hz = 1e6;

/// Step 1: finds slot timing, carrier offset and drift from the primary synchronisation
/// code. Beside a strong cell, step 3 finds the weak ones better; so for some dwells
/// after one has shown, only their middle is searched, as long as that shows it too.
class hgc_correlator : public first_stage<slot_timing>
{
public:
    struct config {
        double max_offset_hz = defaults::max_offset_hz;
        double max_clock_ppm = default_max_clock_ppm;

        /// Of any firm finding in a dwell of noise.
        double false_alarm_probability =
            defaults::wcdma_hgc_correlator::false_alarm_probability;

        int frames = defaults::wcdma_hgc_correlator::frames; ///< after which the
                                                             ///< accumulators are reset
        int max_peaks =
            defaults::wcdma_hgc_correlator::max_peaks; ///< firm ones, of one carrier

        /// The mask: no finding lies within `mask_chips` of these cells' slot timing.
        std::vector<excluded_cell> excluded;
        int mask_chips = defaults::wcdma_hgc_correlator::mask_chips;
    };

    explicit hgc_correlator(const config& settings);

    const char* name() const override { return "psc"; }
    void process(const dwell& input, std::vector<slot_timing>& out) override;

    /// The 5120 accumulators of the best carrier, over their threshold.
    span<const float> metric() const override { return d_metric; }

private:
    bool glance(const dwell& input, std::vector<slot_timing>& out);
    void search(const dwell& input, interval part, std::vector<slot_timing>& out);
    std::vector<peak_picker::window> mask_at(double slot_start) const;

    config d_config;
    offset_search d_offsets;
    peak_picker d_detector;
    std::optional<slot_timing> d_strong; ///< from the last dwell that was searched whole
    buffer<float> d_metric;
};

} // namespace gr::cellsync::wcdma
