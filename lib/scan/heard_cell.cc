// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/heard_cell.h"

#include "core/iq_swap.h"
#include "core/plmn.h"
#include "scan/scan_plan.h"
#include "standards/list.h"

#include <algorithm>

namespace gr::cellsync {

std::optional<crystal_error> crystal_error_of(const heard_cells& all)
{
    heard_cells cells;
    std::copy_if(all.begin(), all.end(), std::back_inserter(cells), [](const auto& each) {
        return each.trust != standing::suspect;
    });
    if (cells.empty())
        cells = all;
    constexpr double memory_s = 20;
    double latest_s = 0;
    for (const heard_cell& each : cells)
        latest_s = std::max(latest_s, each.record.channel ? each.record.last_seen_s : 0);
    const auto is_old = [&](const heard_cell& each) {
        return each.record.last_seen_s < latest_s - memory_s;
    };
    cells.erase(std::remove_if(cells.begin(), cells.end(), is_old), cells.end());

    // A known channel makes the error exact; without one it comes from the drift alone.
    const bool any_channel =
        std::any_of(cells.begin(), cells.end(), [](const auto& each) {
            return each.record.channel && each.record.clock_ppm;
        });
    std::vector<double> errors;
    for (const heard_cell& each : cells)
        if (each.record.clock_ppm && (each.record.channel || !any_channel))
            errors.push_back(*each.record.clock_ppm);
    if (errors.empty())
        return std::nullopt;
    std::sort(errors.begin(), errors.end());
    const bool is_tied = std::all_of(cells.begin(), cells.end(), [](const auto& each) {
        return !each.record.channel ||
               std::abs(each.true_hz() - each.record.frequency_hz.value_or(0)) < 1e3;
    });
    return { { errors[errors.size() / 2],
               any_channel ? errors.back() - errors.front() : default_max_clock_ppm,
               any_channel && is_tied } };
}

bool same_heard(const heard_cell& a, const heard_cell& b)
{
    return a.record.id == b.record.id && same_carrier(a.seen_hz, b.seen_hz) &&
           a.record.standard == b.record.standard;
}

double seen_hz_of(const cell& record, double center_hz)
{
    return center_hz + spectrum_sense(record) * record.offset_hz;
}

double operator_rate_of(const cell& record)
{
    return find_standard(record.standard).identity_rate_hz(record);
}

bool is_echo(const heard_cell& heard, const heard_cells& all)
{
    const double width_hz = find_standard(heard.record.standard).echo_reach_hz;
    return std::any_of(all.begin(), all.end(), [&](const heard_cell& other) {
        const double apart_hz = std::abs(other.seen_hz - heard.seen_hz);
        const bool is_better = is_off_raster(other) != is_off_raster(heard)
                                   ? is_off_raster(heard)
                                   : other.record.power_dbfs > heard.record.power_dbfs;
        return other.record.standard == heard.record.standard && is_better &&
               apart_hz > same_carrier_hz && apart_hz < width_hz + same_carrier_hz;
    });
}

bool is_off_raster(const heard_cell& heard)
{
    const carrier_raster& raster = find_standard(heard.record.standard).raster;
    const auto point_hz = raster.nearest(heard.true_hz());
    return !point_hz || std::abs(*point_hz - heard.true_hz()) > raster.step_hz / 5;
}

bool belongs_to(const cell& record, const plmn& network)
{
    const auto networks = plmns_of(record);
    return std::count(networks.begin(), networks.end(), network) > 0;
}

} // namespace gr::cellsync
