// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "tdscdma/path_fit.h"
#include "tdscdma/rake.h"

namespace gr::cellsync::tdscdma {

/// Measures the phase of SYNC-DL against the midamble.
///
/// Findings: `values` has, for each subframe of the cell's track, the SYNC-DL channel
/// times the conjugate of the midamble channel. Their mean power is 1.
class phase_extractor : public stage
{
public:
    struct config {
        /// "combined": the paths are chosen over all the subframes, and summed.
        /// "strongest": each subframe's strongest path by SYNC-DL, at a sample per chip.
        std::string paths = "combined";
    };

    explicit phase_extractor(const config& settings);

    const char* name() const override { return "phase"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The first cell's phases, in degrees from 0 to 360.
    span<const float> metric() const override { return d_metric; }

private:
    sample product(int subframe, int lag) const;
    sample combined_value(int subframe) const;
    sample strongest_value(int subframe) const;

    bool d_combines;
    rake d_rake;
    pilot_fit d_pilots;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
