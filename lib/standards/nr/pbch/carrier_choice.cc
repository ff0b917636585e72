// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/carrier_choice.h"

#include "core/finding.h"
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
constexpr double alias_lead = 4; // an alias that fits so much better raises a doubt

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

/// How well frequencies fit a carrier that is seen where it is, or as an alias.
class carrier_fit
{
public:
    carrier_fit(const carrier_evidence& seen, const numerology& spacing, double folded_hz)
        : d_seen(seen), d_spacing(spacing), d_hz(seen.seen_hz + folded_hz)
    {
    }

    double of_rotation(double hz) const
    {
        return std::pow(
            dsp::wrap_centred(d_seen.rotation_hz.value + hz, 1 / d_spacing.symbol_s()) /
                std::hypot(d_seen.rotation_hz.error,
                           least_rotation_error * d_spacing.spacing_hz()),
            2);
    }
    double of_drift(double hz) const
    {
        const auto& drift = d_seen.clock_ppm;
        return !drift ? 0
                      : std::pow(((hz / d_hz - 1) * 1e6 - drift->value) /
                                     std::hypot(drift->error, least_drift_error_ppm),
                                 2);
    }
    double operator()(double hz) const { return of_rotation(hz) + of_drift(hz); }

    double low_hz() const { return d_hz * (1 - 1e-6 * widest_ppm()); }
    double high_hz() const { return d_hz * (1 + 1e-6 * widest_ppm()); }
    std::vector<double> raster() const { return raster_points(low_hz(), high_hz()); }

private:
    double widest_ppm() const
    {
        const estimate drift = d_seen.clock_ppm.value_or(estimate{});
        return std::max(d_seen.max_clock_ppm, std::abs(drift.value) + 2 * drift.error) +
               4 * least_drift_error_ppm;
    }

    const carrier_evidence& d_seen;
    const numerology& d_spacing;
    double d_hz;
};

/// Sampling moves a carrier, but leaves the rotation that names its true frequency.
/// These are the aliases that fit with less than `misfit`.
std::vector<carrier>
fitting_aliases(const carrier_evidence& seen, const numerology& spacing, double misfit)
{
    std::vector<carrier> found;
    for (const double folded_hz : { -seen.input_rate_hz, seen.input_rate_hz }) {
        const carrier_fit fit(seen, spacing, folded_hz);
        if (folded_hz != 0 && fit.low_hz() > 0)
            for (const double hz : fit.raster())
                if (fit(hz) < misfit)
                    found.push_back({ hz, true, true, folded_hz });
    }
    return found;
}

} // namespace

std::optional<carrier> choose_carrier(const carrier_evidence& seen,
                                      const numerology& spacing)
{
    const carrier_fit fit(seen, spacing, 0);
    const std::vector<double> raster = fit.raster();
    if (const auto [hz, any] = only_fit(raster, fit); any)
        return hz && fitting_aliases(seen, spacing, fit(*hz) - alias_lead).empty()
                   ? std::optional(carrier{ *hz, true, true })
                   : std::nullopt;

    const bool trusts_clock =
        seen.clock_ppm &&
        (seen.is_clock_proven || std::abs(seen.clock_ppm->value) < no_drift_ppm);
    const auto of_rotation = [&](double hz) { return fit.of_rotation(hz); };
    // A raster point whose drift lost samples have bent would explain it too.
    const double reach_hz =
        2e-6 * std::max(seen.max_clock_ppm, default_max_clock_ppm) * seen.seen_hz;
    const bool may_be_gap =
        !seen.is_clock_proven &&
        only_fit(raster_points(seen.seen_hz - reach_hz, seen.seen_hz + reach_hz),
                 of_rotation)
            .second;

    // No rotation at all is rather a generator's, which leaves it out.
    if (const auto aliases = fitting_aliases(seen, spacing, largest_misfit);
        !aliases.empty() && fit.of_rotation(0) > largest_misfit)
        return aliases.size() == 1 && seen.clock_ppm && !may_be_gap
                   ? std::optional(aliases.front())
                   : std::nullopt;

    const carrier_raster channels{ channel_step_hz(seen.seen_hz) };
    if (const auto [hz, any] =
            only_fit(channels.points(fit.low_hz(), fit.high_hz()), fit);
        any)
        return hz && trusts_clock && !may_be_gap
                   ? std::optional(carrier{ *hz, true, true })
                   : std::nullopt;

    // One kind of evidence is false: a downconverter unties the oscillator from the
    // clock.
    const auto of_drift = [&](double hz) { return fit.of_drift(hz); };
    const auto by_rotation = only_fit(raster, of_rotation).first;
    const auto by_drift =
        seen.clock_ppm ? only_fit(raster, of_drift).first : std::nullopt;
    if (by_rotation.has_value() == by_drift.has_value() || (by_drift && !trusts_clock))
        return std::nullopt;
    return by_rotation ? carrier{ *by_rotation, true, false }
                       : carrier{ *by_drift, false, true };
}

} // namespace gr::cellsync::nr
