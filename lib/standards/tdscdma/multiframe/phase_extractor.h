// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/tdscdma/receiver/path_fit.h"
#include "standards/tdscdma/receiver/rake.h"

#include <gr_cellsync/tdscdma_defaults.h>

namespace gr::cellsync::tdscdma {

/// Measures the phase of SYNC-DL against the midamble.
class phase_extractor : public later_stage<found_cell, phased_cell>
{
public:
    struct config {
        /// "combined": the paths are chosen over all the subframes, and summed.
        /// "strongest": each subframe's strongest path by SYNC-DL, at a sample per chip.
        std::string paths = defaults::tdscdma_phase_extractor::paths;
    };

    explicit phase_extractor(const config& settings);

    const char* name() const override { return "phase"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<phased_cell>& out) override;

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
