// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/alias_odds.h"

#include "core/iq_swap.h"
#include "dsp/maths.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace gr::cellsync {

namespace {

// A poor filter: flat to this share of the rate, and then falling by so much per rate.
constexpr double flat_share = 0.4;
constexpr double fall_db = 40;
constexpr std::array steepnesses{ 0.15, 0.5, 1.0, 2.5 }; // of real ones, against that

// What the air adds to the slope across a carrier.
constexpr double one_path_share = 0.4;
constexpr double one_path_tilt_db = 1;
constexpr double multipath_tilt_db = 4.4;

// At the very edge, an alias is held less likely than it is, so that a carrier with
// nothing against it keeps its channel. Each decibel of the filter makes it rarer, but
// less so for a carrier that is seen that much weaker than others.
constexpr double edge_prior = 0.15;
constexpr double rarer_per_db = 0.2;
constexpr double excused_share = 0.6;

constexpr double outside_bands = 0.02;
constexpr double outside_stated_band = 1e-5;
// A stage that states a frequency has weighed the aliases too. One place in ten fits by
// chance, and it takes a rare transmitter as well to make a true carrier fit an alias.
constexpr double beside_stated_carrier = 0.1;
constexpr double beside_stated_alias = 0.002;
constexpr double overlapping = 0.02;
constexpr double overlapping_another_operator = 0.002;

// The oscillator follows the sample clock this closely, or else not at all.
constexpr double tied_ppm = 1;
constexpr double untied_share = 0.1;

// Radios have a compensated or calibrated crystal, or else any.
constexpr double good_crystal_share = 0.5;
constexpr double good_crystal_ppm = 2;
constexpr double any_crystal_ppm = default_max_clock_ppm / 2;

// Transmitters keep to 0.05 ppm (TS 36.104 6.5.1), small ones to 0.1 ppm, and 100 km/h
// add as much. Each part has a floor for the error of measurement.
struct spread {
    double share;
    double ppm;
    double least_hz;
};
constexpr std::array<spread, 2> carrier_spreads{ { { 0.6, 0.03, 15 },
                                                   { 0.4, 0.1, 60 } } };
constexpr double warming_ppm_per_s = 0.01;

double normal_density(double value, double deviation)
{
    return std::exp(-0.5 * std::pow(value / deviation, 2)) /
           (deviation * std::sqrt(2 * pi));
}

/// Of a normal error that is known only modulo a step.
double raster_density(double error_hz, double deviation_hz, double step_hz)
{
    return deviation_hz > step_hz / 4
               ? 1 / step_hz
               : normal_density(std::remainder(error_hz, step_hz), deviation_hz);
}

/// Half a step at most, so that the wide gaps of an uneven raster count as far from it.
double raster_miss_hz(const carrier_raster& raster, double hz)
{
    const double most_hz = raster.step_hz / 2;
    const auto point_hz = raster.nearest(hz);
    return point_hz ? std::clamp(hz - *point_hz, -most_hz, most_hz) : most_hz;
}

/// `share` is of the rate, from the centre.
double filter_loss_db(double share)
{
    return fall_db * std::max(0.0, std::abs(share) - flat_share);
}

double alias_prior(double usual_loss_db, double under_strongest_db)
{
    double total = 0;
    for (const double steepness : steepnesses) {
        const double loss_db = steepness * usual_loss_db;
        const double excused_db = excused_share * std::min(loss_db, under_strongest_db);
        total += std::exp(-rarer_per_db * (loss_db - excused_db));
    }
    return edge_prior * total / steepnesses.size();
}

double tilt_likelihood(const spectrum_tilt& tilt, double share, double rate_hz)
{
    constexpr double wild_density = 1e-3; // per decibel: anything can happen
    const double reach = tilt.reach_hz / rate_hz;
    const double usual_db = filter_loss_db(share - reach) - filter_loss_db(share + reach);
    double density = 0;
    for (const double steepness : steepnesses)
        for (const auto& [part, own_db] :
             { std::pair(one_path_share, one_path_tilt_db),
               std::pair(1 - one_path_share, multipath_tilt_db) })
            density +=
                part * normal_density(tilt.db - steepness * usual_db,
                                      std::hypot(own_db, steepness * usual_db / 3));
    return density / steepnesses.size() + wild_density;
}

double width_hz(const seen_carrier& carrier)
{
    constexpr double resource_block_hz = 180e3;
    return std::max(carrier.kind->search_width_hz(),
                    carrier.record.n_rb.value_or(0) * resource_block_hz);
}

} // namespace

carrier_place::carrier_place(const seen_carrier& seen,
                             int side,
                             const clock_estimate& reckoned,
                             double center_hz,
                             double rate_hz,
                             double under_strongest_db)
    : carrier(&seen), clock(reckoned)
{
    const double offset_hz =
        spectrum_sense(seen.record) * seen.record.offset_hz + side * rate_hz;
    hz = (center_hz + offset_hz) * (1 + 1e-6 * clock.ppm);
    const auto channel_hz = nearest_carrier_hz(*seen.kind, seen.record, hz);
    off_raster_hz = channel_hz && !seen.kind->raster.uneven_points
                        ? hz - *channel_hz
                        : raster_miss_hz(seen.kind->raster, hz);

    const double loss_db =
        std::max(0.0, filter_loss_db(offset_hz / rate_hz) - filter_loss_db(0.5));
    prior = side == 0 ? 1 : alias_prior(loss_db, under_strongest_db);

    own_evidence = channel_hz         ? 1
                   : seen.record.band ? outside_stated_band
                                      : outside_bands;
    if (seen.tilt)
        own_evidence *= tilt_likelihood(*seen.tilt, offset_hz / rate_hz, rate_hz);
    if (const auto& stated_hz = seen.record.frequency_hz;
        stated_hz && std::abs(*stated_hz - hz) > rate_hz / 2)
        own_evidence *= std::abs(*stated_hz - (hz - side * rate_hz)) > rate_hz / 2
                            ? beside_stated_alias
                            : beside_stated_carrier;
}

bool carrier_place::fits_drift() const
{
    return std::abs(off_raster_hz) < 1e-6 * std::abs(hz) * clock.margin_ppm();
}

double carrier_place::drift_misfit() const
{
    return std::pow(1e6 * off_raster_hz / hz / std::hypot(tied_ppm, clock.error_ppm), 2);
}

double density_alone(const carrier_place& place)
{
    const double step_hz = place.carrier->kind->raster.step_hz;
    const double per_ppm_hz = 1e-6 * std::abs(place.hz);
    const double drift_ppm = std::hypot(tied_ppm, 1.5 * place.clock.error_ppm);
    double weights = 0;
    double density = 0;
    for (const auto& [share, crystal_ppm] :
         { std::pair(good_crystal_share, good_crystal_ppm),
           std::pair(1 - good_crystal_share, any_crystal_ppm) }) {
        // A rough drift leaves room for what is known of crystals.
        const double both_ppm = std::hypot(crystal_ppm, drift_ppm);
        const double weight = share * normal_density(place.clock.ppm, both_ppm) + 1e-300;
        const double pull = std::pow(drift_ppm / both_ppm, 2);
        weights += weight;
        density += weight * raster_density(
                                place.off_raster_hz - pull * place.clock.ppm * per_ppm_hz,
                                per_ppm_hz * drift_ppm * crystal_ppm / both_ppm,
                                step_hz);
    }
    return (1 - untied_share) * density / weights + untied_share / step_hz;
}

double density_beside(const carrier_place& place, const carrier_place& other)
{
    const auto middle_s = [](const carrier_place& each) {
        return (each.carrier->record.first_seen_s + each.carrier->record.last_seen_s) / 2;
    };
    const double per_ppm_hz = 1e-6 * place.hz;
    const double shared_hz = std::hypot(
        1e-6 * (place.hz - other.hz) * std::hypot(tied_ppm, place.clock.error_ppm),
        per_ppm_hz * warming_ppm_per_s * (middle_s(place) - middle_s(other)));
    const double step_hz = place.carrier->kind->raster.step_hz;
    double density = 0;
    for (const spread& part : carrier_spreads)
        density +=
            part.share *
            raster_density(place.off_raster_hz - other.off_raster_hz,
                           std::hypot(part.ppm * per_ppm_hz, part.least_hz, shared_hz),
                           step_hz);
    return density;
}

double chance_of_both(const carrier_place& a, const carrier_place& b)
{
    // Standards share spectrum with each other, and edges are squeezed together.
    constexpr double squeezed_share = 0.8;
    const double apart_hz = std::abs(a.hz - b.hz);
    if (a.carrier->kind != b.carrier->kind || apart_hz < same_carrier_hz ||
        apart_hz > squeezed_share * (width_hz(*a.carrier) + width_hz(*b.carrier)) / 2)
        return 1;
    const cell& one = a.carrier->record;
    const cell& other = b.carrier->record;
    return one.mcc && other.mcc &&
                   std::tie(one.mcc, one.mnc) != std::tie(other.mcc, other.mnc)
               ? overlapping_another_operator
               : overlapping;
}

} // namespace gr::cellsync
