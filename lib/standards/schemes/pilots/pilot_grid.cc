// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/pilots/pilot_grid.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/real_rows.h"
#include "dsp/ridge.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::schemes {

namespace {

constexpr int doppler_bins = 1024; // nearly twice the symbols of a dwell
constexpr int most_segments = 16;

} // namespace

pilot_grid::pilot_grid(const scheme& design)
    : d_grid(design.grid()),
      d_pilots(design.central_subcarriers() / pilot_spacing),
      d_codec(d_grid.fft_size(), design.central_subcarriers()),
      d_to_doppler(doppler_bins, dsp::fft::direction::forward)
{
    for (int k = 0; k < design.central_subcarriers(); ++k)
        for (int tap = 0; tap < profile_size; ++tap)
            d_steering[k % pilot_spacing][tap][k / pilot_spacing] =
                ofdm::half_sample_phase(
                    (tap - profile_reach) *
                    ofdm::symbol_codec::bin_of(k, design.central_subcarriers()));
}

bool pilot_grid::read(span<const sample> samples, const cell_track& track)
{
    d_codec.tune(track.offset_hz / d_grid.rate_hz());
    d_symbol_rate_hz = d_grid.rate_hz() / (track.slot.symbol_samples() * track.stretch);
    d_rows.clear();
    const auto first_slot = static_cast<int>(
        std::floor(-track.frame_start / (track.slot.samples() * track.stretch)));
    for (int slot = first_slot; track.at(slot, 0) < length(samples); ++slot)
        for (int side = 0; side < 2; ++side) {
            const int in_frame = dsp::wrap(2 * slot + side, pilot_rows_per_frame);
            const int symbol = pilot_symbol(in_frame);
            const double position = track.at(slot, symbol);
            if (!d_codec.fits(position, samples.size()))
                continue;
            d_rows.push_back(
                { in_frame, slot * track.slot.symbols() + symbol, position, {}, {} });
            const auto values = d_codec.read(samples, position);
            std::copy(values.begin(), values.end(), d_rows.back().received.begin());
        }
    return d_rows.size() >= 2;
}

void pilot_grid::descramble(const cell_pilots& pilots)
{
    d_lowest_subcarrier = pilots.lowest_subcarrier();
    for (row& each : d_rows)
        for (int m = 0; m < d_pilots; ++m)
            each.channel[m] = each.received[d_lowest_subcarrier + m * pilot_spacing] *
                              std::conj(pilots.row(each.in_frame)[m]);
}

pilot_grid::peak pilot_grid::acquire(int delay_reach)
{
    double noise = 0;
    for (const row& each : d_rows)
        noise += dsp::energy(each.channel);

    peak best{ 0, 0, 0 };
    const auto series = d_to_doppler.input();
    for (int delay = -delay_reach; delay <= delay_reach; ++delay) {
        std::fill(series.begin(), series.end(), 0);
        for (const row& each : d_rows)
            series[dsp::wrap(each.symbols_in, doppler_bins)] +=
                dsp::dot(each.channel, steering(2 * delay));
        d_powers.assign(doppler_bins, 0);
        dsp::add_power(d_to_doppler.run(), d_powers.data());
        if (!(dsp::largest(d_powers) / noise > best.strength))
            continue;
        const int top = dsp::index_of_max(d_powers);
        const auto level = [&](int bin) {
            return std::sqrt(d_powers[dsp::wrap(bin, doppler_bins)]);
        };
        const double bin =
            top + dsp::parabola_peak(level(top - 1), level(top), level(top + 1));
        best = { dsp::wrap_centred(bin / doppler_bins, 1) * d_symbol_rate_hz,
                 static_cast<double>(delay * d_grid.oversampling),
                 d_powers[top] / noise };
    }
    return best;
}

double pilot_grid::search_points() const
{
    constexpr double delays_and_drifts = 100;
    return (d_rows.back().symbols_in - d_rows.front().symbols_in + 1) * delays_and_drifts;
}

dsp::line_fit pilot_grid::follow()
{
    // Within a segment the sum is coherent; between segments the channel may change.
    const int segments = std::min(most_segments, length(d_rows));
    d_powers.clear();
    d_positions.assign(segments, 0);
    d_mean_profile.assign(profile_size, 0);
    for (int segment = 0; segment < segments; ++segment) {
        const int first = segment * length(d_rows) / segments;
        const int count = (segment + 1) * length(d_rows) / segments - first;
        row_values sums{};
        for (const row& each : span<const row>(d_rows).part(first, count)) {
            d_positions[segment] += each.position / count;
            dsp::add_scaled(each.channel, 1, sums.data());
        }
        for (int tap = 0; tap < profile_size; ++tap) {
            d_powers.push_back(dsp::power(dsp::dot(sums, steering(tap - profile_reach))));
            d_mean_profile[tap] += d_powers.back();
        }
    }
    return dsp::follow_ridge(d_powers, d_positions, profile_reach);
}

double pilot_grid::agreement()
{
    d_sums.assign(std::size_t{ pilot_rows_per_frame } * most_pilots_per_symbol, 0);
    for (const row& each : d_rows)
        dsp::add_scaled(each.channel,
                        1,
                        &d_sums[std::size_t{ most_pilots_per_symbol } * each.in_frame]);
    const double count = std::min(length(d_rows), pilot_rows_per_frame) * d_pilots;
    return dsp::match_score(dsp::power(dsp::sum(d_sums)) / (count * dsp::energy(d_sums)),
                            count);
}

pilot_grid::levels pilot_grid::measure() const
{
    sample total = 0;
    double difference = 0; // between adjacent rows, which see the same channel
    double common = 0;
    for (std::size_t index = 0; index < d_rows.size(); ++index) {
        const row_values& values = d_rows[index].channel;
        total += dsp::sum(span<const sample>(values));
        if (index == 0)
            continue;
        const row_values& before = d_rows[index - 1].channel;
        const double product = dsp::correlate(values, before.data()).real();
        common += product;
        difference += (dsp::energy(values) + dsp::energy(before)) / 2 - product;
    }
    const double count = length(d_rows) * d_pilots;
    const double noise = difference / (count - d_pilots);
    const double all_paths = common / (count - d_pilots);

    // The steady part of the strongest path is the more exact, unless there is clearly
    // more.
    const double steady = dsp::power(total) / (count * count);
    const double error =
        noise / std::sqrt(2 * std::min<double>(count, pilot_rows_per_frame * d_pilots));
    return { all_paths > steady + 3 * error ? all_paths : steady, noise };
}

} // namespace gr::cellsync::schemes
