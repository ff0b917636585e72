// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/crystal.h"

#include "core/iq_swap.h"

namespace gr::cellsync {

namespace {

constexpr double witness_life_s = 0.75;
constexpr std::size_t most_doubted_images = 2;

// A first stage loses little this far from the offset that it tries.
constexpr double offset_reach_hz = 2.5e3;

constexpr double given_doubt_ppm = 2;
constexpr double expected_clock_doubt_ppm = 3; // as a dwell promises

// Paths that move and fade bend the timing by more than its scatter shows.
constexpr double drift_margin_ppm = 1.5;
constexpr double drift_sigmas = 3;

// Of a raster's step. With more doubt, a carrier would be on the raster by chance.
constexpr double widest_doubt_share = 0.125;

constexpr double highest_usual_carrier_hz = 4e9;

double doubt_ppm(double error_ppm) { return drift_margin_ppm + drift_sigmas * error_ppm; }

/// Whether every point of `coarse` is one of `fine`, from which the others follow.
bool lies_on(const carrier_raster& coarse, const carrier_raster& fine)
{
    return !coarse.uneven_points && !fine.uneven_points &&
           std::fmod(coarse.step_hz, fine.step_hz) == 0;
}

std::vector<double> points_of(const raster_image& image, double low_hz, double high_hz)
{
    const auto true_hz = [&](double offset_hz) {
        return image.true_hz + (offset_hz - image.offset_hz) * image.stretch;
    };
    std::vector<double> found = image.raster->points(true_hz(low_hz), true_hz(high_hz));
    for (double& point_hz : found)
        point_hz = image.offset_hz + (point_hz - image.true_hz) / image.stretch;
    return found;
}

} // namespace

std::vector<double> raster_forecast::offsets_hz(double low_hz, double high_hz) const
{
    std::vector<double> found;
    const auto add = [&](double offset_hz) {
        if (offset_hz >= low_hz && offset_hz <= high_hz &&
            std::none_of(found.begin(), found.end(), [&](double earlier_hz) {
                return std::abs(earlier_hz - offset_hz) < offset_reach_hz / 2;
            }))
            found.push_back(offset_hz);
    };
    for (const raster_image& image : images) {
        const int tries =
            std::max(1, static_cast<int>(std::ceil(image.doubt_hz / offset_reach_hz)));
        for (const double point_hz :
             points_of(image, low_hz - image.doubt_hz, high_hz + image.doubt_hz))
            for (int index = 0; index < tries; ++index)
                add(point_hz + image.doubt_hz * (2 * index + 1 - tries) / tries);
    }
    for (const double carrier_hz : carriers_hz)
        add(carrier_hz);
    std::sort(found.begin(), found.end());
    return found;
}

void crystal_memory::learn(const standard& kind,
                           const finding& found,
                           double offset_hz,
                           double seen_s)
{
    const cell& record = *found.record;
    offset_hz *= spectrum_sense(record);
    witness latest{ &kind.raster,
                    offset_hz,
                    offset_hz - record.raster_offset_hz.value_or(0),
                    found.clock_ppm,
                    found.clock_error_ppm,
                    record.power_dbfs,
                    seen_s };
    const auto known =
        std::find_if(d_witnesses.begin(), d_witnesses.end(), [&](const witness& each) {
            return each.raster == latest.raster &&
                   same_carrier(each.offset_hz, latest.offset_hz);
        });
    if (known != d_witnesses.end()) {
        if (known->seen_s == seen_s && known->power_dbfs >= latest.power_dbfs)
            return;
        if (!latest.clock_error_ppm) { // it has not been measured again
            latest.clock_ppm = known->clock_ppm;
            latest.clock_error_ppm = known->clock_error_ppm;
        }
        d_witnesses.erase(known);
    }
    const auto is_weaker = [&](const witness& each) {
        return each.power_dbfs < latest.power_dbfs;
    };
    d_witnesses.insert(std::find_if(d_witnesses.begin(), d_witnesses.end(), is_weaker),
                       latest);
}

void crystal_memory::age(double now_s)
{
    const auto is_old = [&](const witness& each) {
        return now_s - each.seen_s > witness_life_s;
    };
    d_witnesses.erase(std::remove_if(d_witnesses.begin(), d_witnesses.end(), is_old),
                      d_witnesses.end());
}

raster_forecast crystal_memory::forecast(const carrier_raster& raster) const
{
    raster_forecast expected;
    for (const witness& each : d_witnesses)
        if (each.raster == &raster)
            expected.carriers_hz.push_back(each.offset_hz);

    for (const witness& each : d_witnesses) {
        const auto image = image_by(each, raster);
        if (!image)
            continue;
        if (agrees_with_its_drift(each) || agrees_with_another(each)) {
            expected.images = { *image };
            expected.is_sure = true;
            if (each.clock_error_ppm &&
                doubt_ppm(*each.clock_error_ppm) <= expected_clock_doubt_ppm)
                expected.clock_ppm = each.clock_ppm;
            return expected;
        }
        // All carriers may share its error, as behind a downconverter.
        if (expected.images.size() < most_doubted_images)
            expected.images.push_back(*image);
    }

    // Or it is the odd one, and the others lie where the sample clock says.
    if (!d_center_hz)
        return expected;
    if (d_given_ppm) {
        expected.is_sure = true;
        expected.images.push_back(image_at(*d_given_ppm, given_doubt_ppm, raster));
    }
    for (const witness& each : d_witnesses)
        if (each.clock_error_ppm) {
            const raster_image image =
                image_at(each.clock_ppm, doubt_ppm(*each.clock_error_ppm), raster);
            if (image.doubt_hz > widest_doubt_share * raster.step_hz)
                continue;
            expected.images.push_back(image);
            expected.is_sure = true;
            break;
        }
    return expected;
}

/// Empty when it cannot be told which point of its own raster the witness is.
std::optional<raster_image> crystal_memory::image_by(const witness& seen,
                                                     const carrier_raster& raster) const
{
    if (lies_on(*seen.raster, raster)) // then it does not matter
        return raster_image{ &raster, 0, seen.point_hz, seen.stretch() };
    if (!d_center_hz)
        return std::nullopt;
    const auto true_hz =
        seen.raster->nearest((*d_center_hz + seen.point_hz) * seen.stretch());
    if (!true_hz)
        return std::nullopt;
    return raster_image{ &raster, *true_hz, seen.point_hz, seen.stretch() };
}

raster_image crystal_memory::image_at(double clock_ppm,
                                      double doubt_ppm,
                                      const carrier_raster& raster) const
{
    const double stretch = 1 + clock_ppm * 1e-6;
    return {
        &raster, *d_center_hz * stretch, 0, stretch, *d_center_hz * doubt_ppm * 1e-6
    };
}

/// One crystal makes both the drift and the offset from the raster.
bool crystal_memory::agrees_with_its_drift(const witness& seen) const
{
    if (!seen.clock_error_ppm)
        return false;
    const double margin_ppm = doubt_ppm(*seen.clock_error_ppm);
    if (!d_center_hz) // then only a good crystal can contradict it
        return !seen.raster->uneven_points &&
               std::abs(dsp::wrap_centred(seen.point_hz, seen.raster->step_hz)) <
                   highest_usual_carrier_hz * 1e-6 *
                       (std::abs(seen.clock_ppm) + margin_ppm);
    const double true_hz = (*d_center_hz + seen.point_hz) * seen.stretch();
    const auto point_hz = seen.raster->nearest(true_hz);
    return point_hz && std::abs(*point_hz - true_hz) <
                           std::min(true_hz * margin_ppm * 1e-6,
                                    widest_doubt_share * seen.raster->step_hz);
}

bool crystal_memory::agrees_with_another(const witness& seen) const
{
    return std::any_of(d_witnesses.begin(), d_witnesses.end(), [&](const witness& other) {
        const auto image = image_by(seen, *other.raster);
        return image && !same_carrier(other.point_hz, seen.point_hz) &&
               !points_of(*image,
                          other.point_hz - offset_reach_hz,
                          other.point_hz + offset_reach_hz)
                    .empty();
    });
}

} // namespace gr::cellsync
