// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/receiver/chip_window.h"

namespace gr::cellsync::tdscdma {

/// A cell's channel in each subframe, as its SYNC-DL and its midamble show it.
class rake
{
public:
    struct finger {
        int lag;
        float weight; ///< from 0 to 1: the share of its estimates that is not noise
    };

    void
    read(span<const sample> samples, const cell_track& track, const found_cell& found);

    /// The paths, chosen over all the subframes; the strongest first.
    const std::vector<finger>& fingers() const { return d_fingers; }

    sample sync_gain(int subframe, int lag) const;
    sample midamble_gain(int subframe, int lag) const;

private:
    sync_chips d_sync_code;
    midamble_chips d_midamble_code;
    chip_window d_sync{ sync_field, echo_reach };
    chip_window d_midamble{ midamble_field, echo_reach };
    std::vector<finger> d_fingers;
};

} // namespace gr::cellsync::tdscdma
