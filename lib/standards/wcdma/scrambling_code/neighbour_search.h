// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/code_group/group_detector.h"
#include "standards/wcdma/scrambling_code/carrier_tracker.h"
#include "standards/wcdma/scrambling_code/code_picker.h"
#include "standards/wcdma/slot_timing/peak_picker.h"

namespace gr::cellsync::wcdma {

/// Adds cells to a carrier whose frequency and clock are known.
class neighbour_search
{
public:
    /// `listed` codes are looked for at every timing.
    neighbour_search(const code_picker::config& bank, std::vector<int> listed);

    /// Step 3 for one result of step 2; `position` is one of the stage's input.
    bool
    try_group(carrier_tracker& carrier, carrier_view& view, int group, double position);

    /// Searches what is left when the known cells have been subtracted: the other sectors
    /// of their sites, the listed codes, and all three steps again, while that finds
    /// more.
    void search_beneath(carrier_tracker& carrier, carrier_view& view, scratch& memory);

private:
    void search_sectors(carrier_tracker& carrier,
                        carrier_view& view,
                        const cell_track& site,
                        scratch& memory);
    void search_listed(carrier_tracker& carrier, carrier_view& view, scratch& memory);
    bool repeat_steps(carrier_tracker& carrier, carrier_view& view, scratch& memory);

    std::vector<int> d_listed;
    peak_picker d_slots;
    group_detector d_groups{ {} };
    code_picker d_bank;
    std::vector<int> d_scanned; ///< frame starts at which every code has been tried
};

} // namespace gr::cellsync::wcdma
