// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/carrier_choice.h"

#include "dsp/maths.h"
#include "standards/nr/bands.h"

namespace gr::cellsync::nr {

namespace {

// What noise does not explain: phase noise and echoes, in subcarriers, and moving paths.
constexpr double least_rotation_error = 0.006;
constexpr double least_drift_error_ppm = 0.7;

// Lost samples seldom happen to cancel a crystal's error this well.
constexpr double no_drift_ppm = 2;

// In squared standard errors: what still fits, and by how much the next must be worse.
constexpr double largest_misfit = 16;
constexpr double least_lead = 10;

/// The frequency that fits, and whether any did.
template <class Misfit>
std::pair<std::optional<double>, bool> only_fit(const std::vector<double>& points,
                                                const Misfit& misfit)
{
    std::vector<std::pair<double, double>> ranked;
    ranked.reserve(points.size());
    for (const double hz : points)
        ranked.emplace_back(misfit(hz), hz);
    std::sort(ranked.begin(), ranked.end());
    if (ranked.empty() || ranked[0].first > largest_misfit)
        return { std::nullopt, false };
    if (ranked.size() > 1 && ranked[1].first < ranked[0].first + least_lead)
        return { std::nullopt, true };
    return { ranked[0].second, true };
}

} // namespace

std::optional<carrier> choose_carrier(const carrier_evidence& seen,
                                      const numerology& spacing)
{
    const auto of_rotation = [&](double hz) {
        return std::pow(
            dsp::wrap_centred(seen.rotation_hz.value + hz, 1 / spacing.symbol_s()) /
                std::hypot(seen.rotation_hz.error,
                           least_rotation_error * spacing.spacing_hz()),
            2);
    };
    const auto of_drift = [&](double hz) {
        const auto& drift = seen.clock_ppm;
        return !drift ? 0
                      : std::pow(((hz / seen.seen_hz - 1) * 1e6 - drift->value) /
                                     std::hypot(drift->error, least_drift_error_ppm),
                                 2);
    };
    const auto of_both = [&](double hz) { return of_rotation(hz) + of_drift(hz); };

    const double widest_ppm =
        std::max(seen.max_clock_ppm,
                 seen.clock_ppm ? std::abs(seen.clock_ppm->value) : 0) +
        4 * least_drift_error_ppm;
    const double low_hz = seen.seen_hz * (1 - 1e-6 * widest_ppm);
    const double high_hz = seen.seen_hz * (1 + 1e-6 * widest_ppm);
    const bool trusts_clock =
        seen.clock_ppm &&
        (seen.is_clock_proven || std::abs(seen.clock_ppm->value) < no_drift_ppm);
    const std::vector<double> raster = raster_points(low_hz, high_hz);
    if (const auto [hz, any] = only_fit(raster, of_both); any)
        return hz ? std::optional(carrier{ *hz, true, true }) : std::nullopt;
    const carrier_raster channels{ channel_step_hz(seen.seen_hz) };
    if (const auto [hz, any] = only_fit(channels.points(low_hz, high_hz), of_both); any)
        return hz && trusts_clock ? std::optional(carrier{ *hz, true, true })
                                  : std::nullopt;

    // One kind of evidence is false: a downconverter unties the oscillator from the
    // clock.
    const auto by_rotation = only_fit(raster, of_rotation).first;
    const auto by_drift =
        seen.clock_ppm ? only_fit(raster, of_drift).first : std::nullopt;
    if (by_rotation.has_value() == by_drift.has_value() || (by_drift && !trusts_clock))
        return std::nullopt;
    return by_rotation ? carrier{ *by_rotation, true, false }
                       : carrier{ *by_drift, false, true };
}

} // namespace gr::cellsync::nr
