// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/faint_copies.h"

#include "core/finding.h"

#include <gr_cellsync/standards.h>

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr double least_stopband_db = 50; // the filters are designed for 60
constexpr double least_image_db = 10;

} // namespace

bool is_faint_copy(const cell& weak, const cell& strong)
{
    const double under_db = strong.power_dbfs - weak.power_dbfs;
    const bool is_mirrored =
        weak.iq_swapped.value_or(false) != strong.iq_swapped.value_or(false) &&
        same_carrier(-weak.offset_hz, strong.offset_hz);
    return same_identity(weak, strong) &&
           under_db > (is_mirrored ? least_image_db : least_stopband_db);
}

void drop_faint_copies(std::vector<cell>& records)
{
    std::vector<cell> kept;
    for (cell& record : records)
        if (std::none_of(kept.begin(), kept.end(), [&](const cell& strong) {
                return is_faint_copy(record, strong);
            }))
            kept.push_back(std::move(record));
    records = std::move(kept);
}

} // namespace gr::cellsync
