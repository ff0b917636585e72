// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/pilots/channel.h"

#include "dsp/kernels.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr std::array<int, 5> reaches{ 1000, 30, 10, 3, 0 }; // subframes either side

/// The terms are orthonormal over the four pilots, which lie at 0 to 3.
float term_at(int term, float place)
{
    const float x = place - 1.5F;
    return term == 0 ? 0.5F : term == 1 ? x / std::sqrt(5.0F) : (x * x - 1.25F) / 2;
}

/// Writes the means within `reach`, and returns how much noise they hold in all, in units
/// of one value's.
float average(span<const sample> values,
              span<const int> times,
              int reach,
              buffer<sample>& means)
{
    means.resize(values.size());
    std::complex<double> total = 0;
    float noise = 0;
    for (int index = 0, first = 0, end = 0; index < length(values); ++index) {
        for (; end < length(values) && times[end] <= times[index] + reach; ++end)
            total += values[end];
        for (; times[first] < times[index] - reach; ++first)
            total -= values[first];
        const float share = 1 / static_cast<float>(end - first);
        means[index] = sample(total) * share;
        noise += share;
    }
    return noise;
}

/// Replaces the values by the means of least risk, by Stein's unbiased estimate. Returns
/// the noise that is left in one.
float smooth(buffer<sample>& values, span<const int> times, float noise, bool may_vanish)
{
    // Beyond Stein's 2: a reach that only seems better costs more than one that is
    // missed.
    constexpr float penalty = 2.5;
    buffer<sample> best(values.size());
    buffer<sample> means;
    float least_risk =
        may_vanish ? dsp::energy(values) : std::numeric_limits<float>::max();
    float best_noise = 0;
    for (const int reach : reaches) {
        const float held = noise * average(values, times, reach, means);
        float risk = penalty * held;
        for (std::size_t index = 0; index < values.size(); ++index)
            risk += dsp::power(values[index] - means[index]);
        if (risk < least_risk) {
            least_risk = risk;
            best_noise = held;
            best.swap(means);
        }
    }
    values.swap(best);
    return best_noise / static_cast<float>(values.size());
}

} // namespace

void channel::estimate(const pilot_series& pilots)
{
    d_id = pilots.id();
    d_noise = pilots.noise();
    const auto rows = pilots.rows();
    d_subframes.clear();
    for (const pilot_series::row& each : rows)
        d_subframes.push_back(each.subframe);

    const auto is_sure = [](const pilot_series::row& each) {
        return each.chance == pilot_chance::always;
    };
    const auto sure_pilots = static_cast<float>(
        nrs::per_slot * std::count_if(rows.begin(), rows.end(), is_sure));
    d_pilot_powers = {};
    for (int port = 0; port < most_ports; ++port)
        for (int term = 0; term < terms; ++term) {
            buffer<sample>& values = d_terms[port][term];
            values.assign(rows.size(), 0);
            for (int index = 0; index < nrs::per_slot; ++index) {
                const float weight = term_at(term, static_cast<float>(index)) / 2;
                for (std::size_t row = 0; row < rows.size(); ++row)
                    for (const auto& slot : rows[row].values[port])
                        values[row] += weight * slot[index];
            }
            const float noise = smooth(values, d_subframes, d_noise / 2, term > 0);
            for (std::size_t row = 0; row < rows.size(); ++row)
                if (is_sure(rows[row]))
                    d_pilot_powers[port] +=
                        (dsp::power(values[row]) - noise) / sure_pilots;
        }
}

double channel::pilot_power(int ports) const
{
    constexpr double faintest = 0.01; // of the noise: no cell is found under it
    return std::max((d_pilot_powers[0] + d_pilot_powers[ports - 1]) / 2,
                    faintest * d_noise);
}

std::array<sample, subcarriers> channel::gains(int subframe, int port) const
{
    const auto row = std::lower_bound(d_subframes.begin(), d_subframes.end(), subframe) -
                     d_subframes.begin();
    std::array<sample, subcarriers> all{};
    for (int k = 0; k < subcarriers; ++k) {
        const float place = static_cast<float>(k - d_id % nrs::spacing) / nrs::spacing;
        for (int term = 0; term < terms; ++term)
            all[k] += d_terms[port][term][row] * term_at(term, place);
    }
    return all;
}

span<const float> channel::soft_bits(int subframe,
                                     span<const int> elements,
                                     span<const sample> received,
                                     int ports)
{
    for (int port = 0; port < ports; ++port) {
        const auto by_subcarrier = gains(subframe, port);
        d_at_elements[port].resize(elements.size());
        for (std::size_t n = 0; n < elements.size(); ++n)
            d_at_elements[port][n] = by_subcarrier[elements[n] % subcarriers] / d_noise;
    }
    d_symbols.resize(elements.size());
    eutra::combine(received, d_at_elements, ports, d_symbols);
    return { reinterpret_cast<const float*>(d_symbols.data()), 2 * d_symbols.size() };
}

} // namespace gr::cellsync::nbiot
