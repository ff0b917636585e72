// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/wcdma/code_group/group_detector.h"
#include "standards/wcdma/findings.h"
#include "standards/wcdma/receiver/chip_stream.h"

namespace gr::cellsync::wcdma {

/// Step 2: finds the code group and the frame timing of each slot timing.
class ssc_decoder : public later_stage<slot_timing, frame_timing>
{
public:
    using config = group_detector::config;

    explicit ssc_decoder(const config& settings) : d_detector(settings) {}

    const char* name() const override { return "ssc"; }
    void process(const dwell& input,
                 span<const slot_timing> in,
                 std::vector<frame_timing>& out) override;

    /// The 64 groups by 15 shifts of the first finding, over their threshold.
    span<const float> metric() const override { return d_metric; }

private:
    group_detector d_detector;
    chip_stream d_one_symbol;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::wcdma
