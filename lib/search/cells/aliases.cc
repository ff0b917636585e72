// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/aliases.h"

#include "core/iq_swap.h"
#include "search/cells/alias_odds.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::cellsync {

namespace {

// Carriers are placed one by one, and only the likeliest layouts are carried on.
constexpr std::size_t most_layouts = 32;
constexpr double least_share = 1e-7; // of the best one's weight

constexpr double own_oscillator_share = 0.02; // of transmitters: far off, as in a lab
constexpr double alias_on_a_carrier = 0.2;
constexpr double channel_clock_error_ppm = 10; // the carrier may be the alias

// A carrier has the benefit of the doubt only while nothing speaks against it. Once the
// evidence has made an alias this much likelier, that counts for so much more, unless
// the carrier is far stronger than every other.
constexpr double accusing_ratio = 3;
constexpr double caution = 8;
constexpr double dominant_db = 10;
constexpr double dominant_caution = 0.75;

// Where a better drift would tell, it is worth waiting for: these put up with an alias in
// 1,000 carriers, and in 100 of those that the radio is tuned to.
constexpr double rough_drift_caution = 333;
constexpr double tuned_rough_drift_caution = 33;
constexpr double largest_drift_misfit = 16;
constexpr double ruled_out = 0.1; // of an alias's chance beforehand

// A lone carrier at the centre is most often what the radio was tuned to.
constexpr double alias_at_the_tuning = 0.1;

using places = std::array<carrier_place, 3>; ///< below, as seen, and above

struct layout {
    std::vector<const carrier_place*> placed;
    double weight = 1;
};

/// The best of the carriers' clocks. Without any, the strongest carrier's channel may
/// show enough of it to compare the others with.
clock_estimate best_clock(const std::vector<seen_carrier>& carriers, double center_hz)
{
    clock_estimate best{ 0, default_max_clock_ppm };
    for (const seen_carrier& each : carriers)
        if (each.clock && each.clock->error_ppm < best.error_ppm)
            best = *each.clock;
    if (best.error_ppm < default_max_clock_ppm || carriers.size() < 2)
        return best;
    cell strongest = carriers.front().record;
    settle_channel(*carriers.front().kind,
                   center_hz + spectrum_sense(strongest) * strongest.offset_hz,
                   std::nullopt,
                   strongest);
    return strongest.clock_ppm
               ? clock_estimate{ *strongest.clock_ppm, channel_clock_error_ppm }
               : best;
}

/// How likely what was seen of a carrier is, in that place and beside those before it.
double likelihood(const carrier_place& place, const layout& before)
{
    const seen_carrier& carrier = *place.carrier;
    double prior = place.prior;
    double pairs = 1;
    double beside = 0;
    int references = 0;
    for (const carrier_place* other : before.placed) {
        pairs *= chance_of_both(place, *other);
        if (other->clock.ppm == place.clock.ppm) {
            beside += density_beside(place, *other);
            ++references;
        }
        // Doppler shifts can split the cells of one carrier into two.
        if (other->carrier->kind == carrier.kind &&
            same_carrier(other->carrier->record.offset_hz, carrier.record.offset_hz))
            prior = same_carrier(other->hz, place.hz) ? 1 : prior * alias_on_a_carrier;
    }
    const double density = references == 0
                               ? density_alone(place)
                               : own_oscillator_share * density_alone(place) +
                                     (1 - own_oscillator_share) * beside / references;
    return prior * place.own_evidence * pairs * density;
}

bool misses_raster(const carrier_place& direct, const carrier_place& alias)
{
    constexpr double least_miss_hz = 2e3; // Doppler shifts and tuners hide less
    return std::abs(std::remainder(alias.off_raster_hz - direct.off_raster_hz,
                                   direct.carrier->kind->raster.step_hz)) > least_miss_hz;
}

/// Whether the alias would miss the raster, but by less than the drift can show.
bool needs_drift(const carrier_place& direct, const carrier_place& alias)
{
    constexpr double telling_misfit = 8;
    return !direct.carrier->record.frequency_hz && misses_raster(direct, alias) &&
           alias.fits_drift() &&
           alias.drift_misfit() < direct.drift_misfit() + telling_misfit;
}

/// By its nominal frequency, or by where it appears.
bool is_tuned_to(const carrier_place& direct, double center_hz)
{
    return same_carrier(direct.hz, center_hz) ||
           same_carrier(direct.carrier->record.offset_hz, 0);
}

/// The best has a weight of 1.
std::vector<layout> extended(const std::vector<layout>& layouts, const places& next)
{
    std::vector<layout> longer;
    for (const layout& before : layouts)
        for (const carrier_place& place : next) {
            layout& added = longer.emplace_back(before);
            added.weight *= likelihood(place, before);
            added.placed.push_back(&place);
        }
    std::stable_sort(longer.begin(), longer.end(), [](const layout& a, const layout& b) {
        return a.weight > b.weight;
    });
    const double best = longer.front().weight;
    for (layout& each : longer)
        each.weight /= best;
    while (longer.size() > most_layouts || longer.back().weight < least_share)
        longer.pop_back();
    return longer;
}

/// `weights` are those of the layouts that put the carrier in each of its places.
unfolding verdict_on(const places& choices,
                     const std::array<double, 3>& weights,
                     bool dominates,
                     bool is_tuned)
{
    const auto [below, direct, above] = weights;
    unfolding verdict{ above > below ? 1 : -1,
                       std::max(below, above) / (below + direct + above) };
    bool is_outdone = false;
    for (const int side : { 0, 2 })
        if (const carrier_place& alias = choices[side]; needs_drift(choices[1], alias)) {
            verdict.needs_drift = true;
            // However rare aliases are, the drift must not prefer one that nothing else
            // rules out.
            is_outdone =
                is_outdone || (weights[side] > ruled_out * alias.prior * direct &&
                               alias.drift_misfit() + 1 < choices[1].drift_misfit());
        }

    const double prior = choices[0].prior + choices[2].prior;
    double doubt = below + above > accusing_ratio * prior * direct ? caution : 1;
    if (verdict.needs_drift)
        doubt = is_tuned ? tuned_rough_drift_caution : rough_drift_caution;
    verdict.direct_chance =
        is_outdone ? 0
                   : direct / (direct +
                               (dominates ? dominant_caution : doubt) * (below + above));
    verdict.defies_drift =
        !choices[1].carrier->record.frequency_hz &&
        std::all_of(choices.begin(), choices.end(), [](const auto& place) {
            return place.drift_misfit() > largest_drift_misfit;
        });
    // Else it is the tuning that is in doubt.
    verdict.needs_drift = verdict.needs_drift && choices[1].fits_drift();
    return verdict;
}

} // namespace

std::vector<unfolding>
unfold(const std::vector<seen_carrier>& carriers, double center_hz, double rate_hz)
{
    const clock_estimate common = best_clock(carriers, center_hz);
    std::vector<places> choices;
    for (const seen_carrier& each : carriers) {
        const bool has_own_clock = each.clock && each.clock->contradicts(common) &&
                                   !each.clock->yields_to(common);
        const auto at = [&](int side) {
            return carrier_place(each,
                                 side,
                                 has_own_clock ? *each.clock : common,
                                 center_hz,
                                 rate_hz,
                                 carriers.front().record.power_dbfs -
                                     each.record.power_dbfs);
        };
        choices.push_back({ at(-1), at(0), at(1) });
    }
    const bool is_tuned = carriers.size() == 1 && is_tuned_to(choices[0][1], center_hz);
    if (is_tuned)
        for (const int alias : { 0, 2 })
            choices[0][alias].prior *= alias_at_the_tuning;

    std::vector<layout> layouts(1);
    for (const places& next : choices)
        layouts = extended(layouts, next);

    std::vector<unfolding> results;
    for (std::size_t index = 0; index < choices.size(); ++index) {
        std::array<double, 3> weights{};
        for (const layout& each : layouts)
            weights[each.placed[index] - choices[index].data()] += each.weight;
        const bool dominates =
            index == 0 && carriers.size() > 1 &&
            carriers[0].record.power_dbfs - carriers[1].record.power_dbfs > dominant_db;
        results.push_back(verdict_on(choices[index], weights, dominates, is_tuned));
    }
    if (carriers.size() == 1 && !is_tuned)
        results[0].hides_alias =
            !misses_raster(choices[0][1], choices[0][1 + results[0].alias_side]);
    return results;
}

} // namespace gr::cellsync
