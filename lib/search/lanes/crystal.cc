// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/crystal.h"

#include "core/iq_swap.h"

namespace gr::cellsync {

namespace {

constexpr double witness_life_s = 0.5;

/// Whether every point of `coarse` is one of `fine`, from which the others follow.
bool lies_on(const carrier_raster& coarse, const carrier_raster& fine)
{
    return !coarse.uneven_points && !fine.uneven_points &&
           std::fmod(coarse.step_hz, fine.step_hz) == 0;
}

} // namespace

std::vector<double>
raster_image::offsets_hz(double low_hz, double high_hz, double sense) const
{
    const auto true_hz = [&](double offset_hz) {
        return d_true_hz + (offset_hz - sense * d_offset_hz) * d_stretch;
    };
    std::vector<double> found = d_raster->points(true_hz(low_hz), true_hz(high_hz));
    for (double& point_hz : found)
        point_hz = sense * d_offset_hz + (point_hz - d_true_hz) / d_stretch;
    return found;
}

void crystal_memory::learn(const standard& kind,
                           const finding& found,
                           double offset_hz,
                           double seen_s)
{
    const auto is_replaced = [&](const witness& each) {
        return each.raster == &kind.raster;
    };
    d_witnesses.erase(std::remove_if(d_witnesses.begin(), d_witnesses.end(), is_replaced),
                      d_witnesses.end());
    d_witnesses.insert(d_witnesses.begin(),
                       { &kind.raster,
                         offset_hz,
                         spectrum_sense(*found.record),
                         found.stretch(),
                         seen_s });
}

void crystal_memory::age(double now_s)
{
    const auto is_old = [&](const witness& each) {
        return now_s - each.seen_s > witness_life_s;
    };
    d_witnesses.erase(std::remove_if(d_witnesses.begin(), d_witnesses.end(), is_old),
                      d_witnesses.end());
}

std::optional<raster_image> crystal_memory::image_of(const carrier_raster& raster) const
{
    for (const witness& each : d_witnesses) {
        if (lies_on(*each.raster, raster)) // then it does not matter which point it is
            return raster_image(raster, 0, each.offset_hz, each.stretch);
        if (!d_center_hz)
            continue;
        const double seen_hz = *d_center_hz + each.sense * each.offset_hz;
        if (const auto true_hz = each.raster->nearest(seen_hz * each.stretch))
            return raster_image(raster, *true_hz, each.offset_hz, each.stretch);
    }
    return std::nullopt;
}

} // namespace gr::cellsync
