// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/channel_estimator.h"

#include "dsp/kernels.h"
#include "dsp/wiener.h"

#include <utility>

namespace gr::cellsync::lte {

namespace {

constexpr int columns = pilot_grid::columns;

constexpr std::array<float, 6> time_constants_slots{ 1, 3, 9, 27, 81, 243 };

// Pilots 45 kHz apart tell this many one-sample delays apart; paths are expected from 4
// us before the strongest to 7 us after it.
constexpr int distinct_delays = 42;
constexpr int earliest_delay = -8;
constexpr int latest_delay = 14;

/// A subcarrier's place on the evenly spaced axis that includes DC.
int place_of(int subcarrier)
{
    return ofdm::symbol_codec::bin_of(subcarrier, central_subcarriers) +
           central_subcarriers / 2;
}

/// For each row, the sum of all other rows, each weighted by decay^(slots between them),
/// and the sum of those weights.
template <std::size_t Width>
void sum_other_rows(const pilot_grid& grid,
                    const sample* rows,
                    float decay,
                    buffer<sample>& sums,
                    buffer<float>& weights)
{
    sums.assign(Width * grid.rows(), 0);
    weights.assign(grid.rows(), 0);
    for (const int step : { 1, -1 }) {
        std::array<sample, Width> running{};
        float weight = 0;
        for (int row = step > 0 ? 1 : grid.rows() - 2; row >= 0 && row < grid.rows();
             row += step) {
            float fade = decay;
            for (int gap = std::abs(grid.slot(row) - grid.slot(row - step)); gap > 1;
                 --gap)
                fade *= decay;
            weight = (weight + 1) * fade;
            weights[row] += weight;
            for (std::size_t column = 0; column < Width; ++column) {
                running[column] =
                    (running[column] + rows[Width * (row - step) + column]) * fade;
                sums[Width * row + column] += running[column];
            }
        }
    }
}

} // namespace

void channel_estimator::estimate(const pilot_grid& grid, int port)
{
    d_rows = grid.rows();
    const sample* const pilots = grid.values(port, 0).data();
    sum_other_rows<columns>(
        grid, pilots, choose_decay(grid, port), d_averaged, d_other_weights);
    for (std::size_t row = 0; row < d_other_weights.size(); ++row) {
        const float gain = 1 / (1 + d_other_weights[row]);
        for (std::size_t i = row * columns; i < (row + 1) * columns; ++i)
            d_averaged[i] = (d_averaged[i] + pilots[i]) * gain;
    }
    design_filter(grid, port);
    d_at_pilots.clear();
    d_has_all = false;
}

float channel_estimator::choose_decay(const pilot_grid& grid, int port)
{
    // Neighbouring pilots are summed first, as the filter across subcarriers will later.
    constexpr std::size_t groups = 4;
    const sample* pilot = grid.values(port, 0).data();
    d_groups.assign(groups * grid.rows(), 0);
    for (sample& group : d_groups)
        for (std::size_t i = 0; i < columns / groups; ++i)
            group += *pilot++;

    float best_decay = 0;
    float least_error = std::numeric_limits<float>::infinity();
    for (const float time_constant : time_constants_slots) {
        const float decay = std::exp(-1 / time_constant);
        sum_other_rows<groups>(grid, d_groups.data(), decay, d_others, d_other_weights);
        float error = 0;
        for (std::size_t i = 0; i < d_groups.size(); ++i)
            error +=
                dsp::power(d_groups[i] - d_others[i] * (1 / d_other_weights[i / groups]));
        if (error < least_error) { // never with a single row, which has no others
            least_error = error;
            best_decay = decay;
        }
    }
    return best_decay;
}

void channel_estimator::design_filter(const pilot_grid& grid, int port)
{
    constexpr int rows_sampled = 8;
    const int row_step = (d_rows + rows_sampled - 1) / rows_sampled;
    std::array<float, distinct_delays> profile{};
    std::array<sample, columns> steering;
    for (int tap = 0; tap < distinct_delays; ++tap) {
        grid.steering(port, 2 * (earliest_delay + tap), steering);
        for (int row = 0; row < d_rows; row += row_step)
            profile[tap] += dsp::power(dsp::dot(steering, averaged(row)));
    }
    auto sorted = profile;
    const float floor = dsp::median_in_place(sorted);

    // One path spreads over fft_size / central_subcarriers taps of the profile.
    constexpr float path_per_tap = float(central_subcarriers) / ofdm::fft_size;
    std::array<sample, central_subcarriers + 1> correlation{};
    for (int delay = earliest_delay; delay <= latest_delay; ++delay) {
        const float power = (profile[delay - earliest_delay] - 2 * floor) * path_per_tap;
        for (int distance = 0; power > 0 && distance < length(correlation); ++distance)
            correlation[distance] +=
                power * ofdm::half_sample_phase(-2 * delay * distance);
    }

    std::array<int, columns> places{};
    for (int column = 0; column < columns; ++column) {
        d_subcarriers[column] = grid.subcarrier(port, column);
        places[column] = place_of(d_subcarriers[column]);
    }
    const float least_noise = 1e-4F * correlation[0].real() + 1e-20F; // keeps it solvable
    dsp::design_wiener(
        correlation, std::max(columns * floor, least_noise), places, d_filter);
}

const sample* channel_estimator::averaged(int row) const
{
    return &d_averaged[std::size_t{ columns } * row];
}

sample channel_estimator::weight(int column, int subcarrier) const
{
    return d_filter[columns * place_of(subcarrier) + column];
}

void channel_estimator::channel(int row, span<sample> out)
{
    if (!std::exchange(d_has_all, true))
        d_to_all.assign(columns, central_subcarriers, [&](int column, int subcarrier) {
            return weight(column, subcarrier);
        });
    d_to_all.apply(averaged(row), out.data());
}

span<const sample> channel_estimator::at_pilots()
{
    if (d_at_pilots.empty()) {
        d_to_pilots.assign(columns, columns, [&](int column, int pilot) {
            return weight(column, d_subcarriers[pilot]);
        });
        d_at_pilots.resize(d_averaged.size());
        for (int row = 0; row < d_rows; ++row)
            d_to_pilots.apply(averaged(row), &d_at_pilots[std::size_t{ columns } * row]);
    }
    return d_at_pilots;
}

double channel_estimator::tilt_db()
{
    const auto fitted = at_pilots();
    std::array<double, 2> halves{ 1e-30, 1e-30 };
    for (std::size_t i = 0; i < fitted.size(); ++i)
        halves[2 * d_subcarriers[i % columns] / central_subcarriers] +=
            dsp::power(fitted[i]);
    return dsp::to_db(halves[1] / halves[0]);
}

channel_estimator::levels channel_estimator::measure(const pilot_grid& grid, int port)
{
    const auto fitted = at_pilots();
    const sample* const pilots = grid.values(port, 0).data();
    double noise = 0;
    for (std::size_t i = 0; i < fitted.size(); ++i)
        noise += dsp::power(pilots[i] - fitted[i]);
    const auto count = static_cast<double>(fitted.size());
    // The fit against the pilots themselves makes up for what a Wiener filter shrinks.
    return { dsp::correlate(fitted, pilots).real() / count, noise / count };
}

} // namespace gr::cellsync::lte
