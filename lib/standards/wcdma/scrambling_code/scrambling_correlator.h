// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/wcdma/scrambling_code/neighbour_search.h"

#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync::wcdma {

/// Step 3: finds the scrambling code of each group and timing, and confirms the cell by
/// its CPICH. It follows the cells from then on, and searches beneath them for weaker
/// ones.
///
/// Findings: strongest first. All have a record, but for echoes and rejected cells.
class scrambling_correlator : public later_stage<frame_timing, found_cell>
{
public:
    struct config {
        /// Of confirming a candidate that is no cell.
        double false_alarm_probability =
            defaults::wcdma_scrambling_correlator::false_alarm_probability;

        code_picker::config bank;
        std::vector<int> rejected;   ///< codes that are subtracted and not reported
        std::vector<int> neighbours; ///< codes to look for at every timing of a carrier
    };

    explicit scrambling_correlator(const config& settings);

    const char* name() const override { return "cpich"; }
    void process(const dwell& input,
                 span<const frame_timing> in,
                 std::vector<found_cell>& out) override;

    /// The bank's powers for the last new carrier that was tried, over their threshold.
    span<const float> metric() const override { return d_bank.metric(); }

private:
    using candidate_list = std::vector<const frame_timing*>;

    std::optional<carrier_tracker> acquire(const dwell& input,
                                           const frame_timing& candidate);
    void search(carrier_tracker& carrier,
                const dwell& input,
                candidate_list& waiting,
                std::vector<found_cell>& out);
    void report(const carrier_tracker& carrier,
                const dwell& input,
                std::vector<found_cell>& out) const;

    config d_config;
    code_picker d_bank;
    neighbour_search d_neighbours;
    std::vector<carrier_tracker> d_carriers;
};

} // namespace gr::cellsync::wcdma
