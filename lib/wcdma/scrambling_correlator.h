// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "wcdma/neighbour_search.h"

namespace gr::cellsync::wcdma {

/// Step 3: finds the scrambling code of each group and timing, and confirms the cell by
/// its CPICH. It follows the cells from then on, and searches beneath them for weaker
/// ones.
///
/// Findings, strongest first: `code` is the primary scrambling code, `position` the first
/// frame start in the dwell, `layout` the number of antennas, and `values` the delays of
/// the fingers. All have a record, but for rejected cells, which the next stage
/// subtracts.
class scrambling_correlator : public stage
{
public:
    struct config {
        /// Of confirming a candidate that is no cell.
        double false_alarm_probability = 1e-8;

        code_bank::config bank;
        std::vector<int> rejected;   ///< codes that are subtracted and not reported
        std::vector<int> neighbours; ///< codes to look for at every timing of a carrier
    };

    explicit scrambling_correlator(const config& settings);

    const char* name() const override { return "cpich"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// The bank's powers for the last new carrier that was tried, over their threshold.
    span<const float> metric() const override { return d_bank.metric(); }

private:
    using candidate_list = std::vector<const finding*>;

    std::optional<carrier_tracker> acquire(const dwell& input, const finding& candidate);
    void search(carrier_tracker& carrier,
                const dwell& input,
                candidate_list& waiting,
                std::vector<finding>& out);
    void report(const carrier_tracker& carrier,
                const dwell& input,
                std::vector<finding>& out) const;

    config d_config;
    code_bank d_bank;
    neighbour_search d_neighbours;
    std::vector<carrier_tracker> d_carriers;
};

/// The cell that a finding of this stage describes.
cell_track track_of(const finding& found);

inline carrier_tuning tuning_of(const finding& found)
{
    return { found.offset_hz, found.clock_ppm, found.conjugated };
}

} // namespace gr::cellsync::wcdma
