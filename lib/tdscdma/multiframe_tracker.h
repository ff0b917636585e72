// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "tdscdma/chip_window.h"

#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync::tdscdma {

/// Finds each cell's multiframe timing from its `values`, by the trellis.
///
/// Findings: `state`, from 1 to 8, is that of the last value, by the last `subframes`
/// values; 0 when there are fewer. When the timing is beyond doubt, the record gains
/// `sequence`, `position` becomes the start of that multiframe, and the phase
/// that is left corrects `offset_hz`.
class multiframe_tracker : public stage
{
public:
    /// What every dwell of full length holds.
    static constexpr int most_subframes = 19;

    struct config {
        int subframes = tdscdma_trellis::usual_subframes;
        /// A timing or a sequence is reported only when no other has this probability.
        double error_probability = 0.02;
    };

    explicit multiframe_tracker(const config& settings);

    const char* name() const override { return "multiframe"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The first cell's state after each of its values.
    span<const float> metric() const override { return d_metric; }

private:
    void synchronise(const dwell& input, finding& found) const;
    bool synchronise_on(interval part,
                        double least_evidence,
                        const dwell& input,
                        finding& found) const;

    tdscdma_trellis d_trellis;
    double d_least_evidence;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
