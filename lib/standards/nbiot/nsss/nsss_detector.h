// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nbiot/findings.h"
#include "standards/nbiot/nsss/nsss_matcher.h"

#include <gr_cellsync/nbiot_defaults.h>

namespace gr::cellsync::nbiot {

/// The second stage: names the cells behind each NPSS, and their frame within 80 ms.
/// Cells in step share their NPSS, so each that is found is subtracted to show the next.
class nsss_detector : public later_stage<frame_timing, found_cell>
{
public:
    struct config {
        double false_alarm_probability =
            defaults::nbiot_nsss_detector::false_alarm_probability;
    };

    explicit nsss_detector(const config& settings);

    const char* name() const override { return "nsss"; }
    void process(const dwell& input,
                 span<const frame_timing> in,
                 std::vector<found_cell>& out) override;
    span<const float> metric() const override { return d_metric; }

private:
    struct pick {
        nsss_matcher::hypothesis cell;
        double per_look = 0; ///< its mean score
        double score = 0;    ///< over its threshold
    };

    void
    detect(const dwell& input, const frame_timing& timing, std::vector<found_cell>& out);
    void consider(const frame_timing& timing, int parity, pick& best) const;
    void draw_metric(int frame);

    double d_false_alarm_probability;
    nsss_matcher d_matcher;
    std::vector<found_cell> d_recent; ///< these need less to be found again
    buffer<float> d_metric;
};

} // namespace gr::cellsync::nbiot
