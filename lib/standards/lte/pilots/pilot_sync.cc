// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/pilot_sync.h"

#include "core/timing_line.h"
#include "dsp/kernels.h"
#include "dsp/ridge.h"
#include "dsp/thresholds.h"

#include <limits>

namespace gr::cellsync::lte {

namespace {

constexpr int side_columns = pilot_grid::side_columns;
constexpr double slot_rate_hz = ofdm::rate_hz / slot_samples;

constexpr int delay_reach = 3;

// Rows alone give the frequency modulo the slot rate. In TDD the stage before can be 4.7
// kHz out, but seldom is, so a far alias must be this much likelier, in nats.
constexpr int alias_reach = 2;
constexpr double near_hz = 1500;
constexpr double far_alias_penalty = 3;

constexpr int most_segments = 16;
constexpr int profile_reach = 12; // half samples
constexpr int profile_size = 2 * profile_reach + 1;

using row_values = std::array<sample, pilot_grid::columns>;

} // namespace

void pilot_sync::transform_sides(const pilot_grid& grid, int delay)
{
    const auto series = d_to_doppler->input();
    d_powers.assign(series.size(), 0);
    d_crosses.assign(series.size(), 0);
    row_values steering;
    for (int port = 0; port < 2; ++port) {
        grid.steering(port, 2 * delay, steering);
        for (int side = 0; side < 2; ++side) {
            const int first = side * side_columns;
            for (int row = 0; row < grid.rows(); ++row)
                series[grid.slot(row) - grid.slot(0)] = dsp::dot(
                    grid.values(port, row).part(first, side_columns), &steering[first]);
            const auto spectrum = d_to_doppler->run();
            d_sides[side].assign(spectrum.begin(), spectrum.end());
            dsp::add_power(spectrum, d_powers.data());
        }
        for (std::size_t bin = 0; bin < series.size(); ++bin)
            d_crosses[bin] += d_sides[1][bin] * std::conj(d_sides[0][bin]);
    }
}

pilot_sync::peak pilot_sync::acquire(const pilot_grid& grid)
{
    // TDD's pilots have side lobes 200 Hz away and only 0.4 dB down, so a peak between
    // two bins must lose less than that.
    const int oversampling = grid.track().layout.tdd ? 4 : 2;
    int bins = 64;
    while (bins < oversampling * (grid.slot(grid.rows() - 1) - grid.slot(0) + 1))
        bins *= 2;
    if (!d_to_doppler || d_to_doppler->size() != bins)
        d_to_doppler.emplace(bins, dsp::fft::direction::forward);
    std::fill(d_to_doppler->input().begin(), d_to_doppler->input().end(), 0);

    double noise = 0; // of one port's sum
    for (int port = 0; port < 2; ++port)
        for (int row = 0; row < grid.rows(); ++row)
            noise += dsp::energy(grid.values(port, row)) / 2;
    const double side_lag_s = (grid.position(0, 1) - grid.position(0, 0)) / ofdm::rate_hz;

    peak best{ 0, 0, 0 };
    for (int delay = -delay_reach; delay <= delay_reach; ++delay) {
        transform_sides(grid, delay);
        // The most that any alias could make of each bin.
        d_bounds.resize(bins);
        for (int bin = 0; bin < bins; ++bin)
            d_bounds[bin] = d_powers[bin] + 2 * std::sqrt(dsp::power(d_crosses[bin]));
        const auto bound = [&](int bin) { return d_bounds[dsp::wrap(bin, bins)]; };
        const int top = dsp::index_of_max(d_bounds);
        const double cycles_per_slot = dsp::wrap_centred(
            (top + dsp::parabola_peak(bound(top - 1), bound(top), bound(top + 1))) / bins,
            1);

        for (int alias = -alias_reach; alias <= alias_reach; ++alias) {
            const double error_hz = (cycles_per_slot + alias) * slot_rate_hz;
            const sample aligned = d_crosses[top] * dsp::phasor(-error_hz * side_lag_s);
            const double strength =
                (d_powers[top] + 2 * aligned.real()) / noise -
                (std::abs(error_hz) > near_hz ? far_alias_penalty : 0);
            if (strength > best.strength)
                best = { error_hz, static_cast<double>(delay), strength };
        }
    }
    return best;
}

double pilot_sync::search_points(const pilot_grid& grid)
{
    constexpr int delays_and_drifts = 25;
    return (grid.slot(grid.rows() - 1) - grid.slot(0) + 1) * (2.0 * alias_reach + 1) *
           delays_and_drifts;
}

pilot_sync::delay_line pilot_sync::follow(const pilot_grid& grid)
{
    // Within a segment the sum is coherent; between segments the channel may change.
    const int segments = std::min(most_segments, grid.rows());
    d_sums.assign(std::size_t{ 2 } * segments * pilot_grid::columns, 0);
    d_segment_positions.assign(segments, 0);
    const auto sums = [&](int port, int segment) {
        return span<sample>(
            &d_sums[std::size_t{ pilot_grid::columns } * (2 * segment + port)],
            pilot_grid::columns);
    };
    for (int segment = 0; segment < segments; ++segment) {
        const int first = segment * grid.rows() / segments;
        const int end = (segment + 1) * grid.rows() / segments;
        for (int row = first; row < end; ++row) {
            d_segment_positions[segment] += grid.position(row, 0) / (end - first);
            for (int port = 0; port < 2; ++port)
                dsp::add_scaled(grid.values(port, row), 1, sums(port, segment).data());
        }
    }

    d_profiles.assign(std::size_t{ profile_size } * segments, 0);
    d_mean_profile.assign(profile_size, 0);
    row_values steering;
    for (int port = 0; port < 2; ++port)
        for (int tap = 0; tap < profile_size; ++tap) {
            grid.steering(port, tap - profile_reach, steering);
            for (int segment = 0; segment < segments; ++segment) {
                const float power =
                    dsp::power(dsp::dot(sums(port, segment), steering.data()));
                d_profiles[segment * profile_size + tap] += power;
                d_mean_profile[tap] += power;
            }
        }
    if (const float top = d_mean_profile[dsp::index_of_max(d_mean_profile)]; top > 0)
        for (float& power : d_mean_profile)
            power /= top;

    d_followed = unbroken_part(d_profiles, profile_size);
    d_followed_from = d_followed.begins_late
                          ? grid.position(d_followed.first * grid.rows() / segments, 0)
                          : 0;
    return line_through_pieces();
}

/// The pieces between jumps in the timing share their slope.
pilot_sync::delay_line pilot_sync::line_through_pieces() const
{
    const auto fit = [&](const ridge_rows& piece) {
        const std::size_t first = piece.first;
        const std::size_t count = piece.end - piece.first;
        return dsp::follow_ridge(
                   span<const float>(d_profiles)
                       .part(first * profile_size, count * profile_size),
                   span<const double>(d_segment_positions).part(first, count),
                   profile_size)
            .scaled(-profile_reach, 0.5);
    };
    const dsp::line_fit best = fit(d_followed);
    const double middle = (d_segment_positions[d_followed.first] +
                           d_segment_positions[d_followed.end - 1]) /
                          2;
    delay_line line{
        middle, best.mean_y(), 0, std::numeric_limits<double>::infinity(), 0
    };

    double weights = 0;
    double variance = 0;
    for (const ridge_rows& piece : d_followed.pieces)
        if (const dsp::line_fit each =
                piece.first == d_followed.first ? best : fit(piece);
            std::isfinite(each.slope_error())) {
            const double weight = std::pow(piece.clear_rows, 3);
            weights += weight;
            line.slope += weight * each.slope();
            variance += std::pow(weight * each.slope_error(), 2);
            line.freedom += piece.freedom();
        }
    if (weights > 0) {
        line.slope /= weights;
        line.slope_error = std::sqrt(variance) / weights;
    }
    if (best.slope_error() * 1e6 < default_max_clock_ppm / 4)
        line.delay = best.at(middle);
    line.wander = wander_of(d_followed);
    return line;
}

double pilot_sync::wander_of(const ridge_rows& piece) const
{
    std::vector<double> powers;
    for (int segment = piece.first; segment < piece.end; ++segment)
        powers.push_back(
            dsp::sum(span<const float>(d_profiles)
                         .part(std::size_t{ profile_size } * segment, profile_size)));
    return fading_wander_s(powers) * ofdm::rate_hz /
           std::max(1.0,
                    d_segment_positions[piece.end - 1] -
                        d_segment_positions[piece.first]);
}

double pilot_sync::agreement(const pilot_grid& grid)
{
    double score = 0;
    for (int port = 0; port < 2; ++port) {
        d_sums.assign(std::size_t{ slots_per_frame } * pilot_grid::columns, 0);
        std::array<bool, slots_per_frame> seen{};
        for (int row = 0; row < grid.rows(); ++row) {
            const std::size_t slot = dsp::wrap(grid.slot(row), slots_per_frame);
            dsp::add_scaled(
                grid.values(port, row), 1, &d_sums[slot * pilot_grid::columns]);
            seen[slot] = true;
        }
        const auto count = static_cast<double>(
            pilot_grid::columns * std::count(seen.begin(), seen.end(), true));
        score += dsp::match_score(
            dsp::power(dsp::sum(d_sums)) / (count * dsp::energy(d_sums)), count);
    }
    return score;
}

} // namespace gr::cellsync::lte
