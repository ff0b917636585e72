// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/majority_vote.h"
#include "standards/wcdma/sync_codes.h"

#include <gr_cellsync/wcdma_defaults.h>

#include <functional>

namespace gr::cellsync::wcdma {

/// The decisions of step 2: reads the code group and the frame timing from the secondary
/// synchronisation codes of a run of slots.
class group_detector
{
public:
    struct config {
        /// Of a firm decision on a timing where there is no cell.
        double false_alarm_probability =
            defaults::wcdma_ssc_decoder::false_alarm_probability;

        /// Likewise, of any decision.
        double tentative_probability = defaults::wcdma_ssc_decoder::tentative_probability;

        int votes = defaults::wcdma_ssc_decoder::votes; ///< frames that must agree, when
                                                        ///< no decision is firm
    };

    struct decision {
        int group;
        int first_slot; ///< the first of the run that begins a frame
        double score;
        bool firm;
    };

    /// The first 256 chips of a slot of the run.
    using slot_reader = std::function<planar<const float>(int slot)>;

    explicit group_detector(const config& settings);

    /// Decides after every frame, and stops at a firm decision.
    std::optional<decision> detect(int slots, const slot_reader& chips_of);

    /// The last 64 groups by 15 shifts, over the threshold.
    span<const float> metric() const { return d_matrix; }

private:
    /// Per secondary code, its match in each slot of a frame, and then in each again.
    using input_matrix =
        std::array<std::array<float, std::size_t{ 2 } * 16>, secondary_codes>;

    static void read_slot(planar<const float> chips, int slot, input_matrix& matches);
    static void remove_means(input_matrix& matches);
    int correlate(const input_matrix& matches);

    config d_config;
    majority_vote d_vote;
    buffer<float> d_matrix;
};

} // namespace gr::cellsync::wcdma
