// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "wcdma/offset_search.h"
#include "wcdma/slot_detector.h"

#include <gr_cellsync/hints.h>

namespace gr::cellsync::wcdma {

/// The largest carrier offset at which the front end's filter leaves a cell whole.
constexpr double reach_hz = 1e6;

/// Step 1: finds slot timing, carrier offset and drift from the primary synchronisation
/// code.
///
/// Findings: `position` is the first slot start in the dwell, and `state` the number of
/// frames after which the decision was firm.
class hgc_correlator : public stage
{
public:
    struct config {
        double max_offset_hz = 150e3;
        double max_clock_ppm = default_max_clock_ppm;

        /// Of any firm finding in a dwell of noise.
        double false_alarm_probability = 1e-2;

        int frames = dwell_frames; ///< after which the accumulators are reset
        int max_peaks = 12;        ///< firm ones, of one carrier

        /// The mask: no finding lies within `mask_chips` of these cells' slot timing.
        std::vector<excluded_cell> excluded;
        int mask_chips = 8;

        /// Lets masked peaks through, last and as tentative. Step 3 can then subtract
        /// those cells, and find one that shares their timing.
        bool pass_masked = false;
    };

    explicit hgc_correlator(const config& settings);

    const char* name() const override { return "psc"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The 5120 accumulators of the best carrier, over their threshold.
    span<const float> metric() const override { return d_metric; }

private:
    void search(const dwell& input, interval part, std::vector<finding>& out);
    std::vector<slot_detector::window> mask_at(double slot_start) const;

    config d_config;
    offset_search d_offsets;
    slot_detector d_detector;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::wcdma
