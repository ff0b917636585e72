// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "wcdma/chip_stream.h"
#include "wcdma/group_detector.h"

namespace gr::cellsync::wcdma {

/// Step 2: finds the code group and the frame timing of each slot timing.
///
/// Findings: `code` is the group, and `position` the first frame start in the dwell.
class ssc_decoder : public stage
{
public:
    using config = group_detector::config;

    explicit ssc_decoder(const config& settings) : d_detector(settings) {}

    const char* name() const override { return "ssc"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The 64 groups by 15 shifts of the first finding, over their threshold.
    span<const float> metric() const override { return d_metric; }

private:
    group_detector d_detector;
    chip_stream d_one_symbol;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::wcdma
