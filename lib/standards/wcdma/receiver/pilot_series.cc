// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/pilot_series.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

#include <numeric>

namespace gr::cellsync::wcdma {

namespace {

constexpr int pattern_symbols = 4; // antenna 2's pilot repeats after so many
constexpr int memory_pairs = 4;
constexpr int frame_pairs = frame_symbols / 2;

/// Sums over the means of consecutive blocks of pairs, of both antennas.
struct block_sums {
    sample turning = 0; ///< each block times the conjugate of the one before
    float spread = 0;   ///< the powers of those products
    float energy = 0;

    block_sums(const std::array<buffer<sample>, 2>& antennas, int block_pairs)
    {
        const auto size = static_cast<float>(block_pairs);
        for (const auto& pairs : antennas) {
            sample before = 0;
            for (auto first = pairs.begin(); pairs.end() - first >= block_pairs;
                 first += block_pairs) {
                const sample mean =
                    std::accumulate(first, first + block_pairs, sample()) / size;
                const sample product = mean * std::conj(before) * size;
                turning += product;
                spread += dsp::power(product);
                energy += dsp::power(mean) * size;
                before = mean;
            }
        }
    }

    bool stands_out() const { return dsp::power(turning) > 6 * spread; }
};

} // namespace

float noise_from_differences(span<const sample> values)
{
    float total = 0;
    for (std::size_t n = 1; n < values.size(); ++n)
        total += dsp::power(values[n] - values[n - 1]);
    return total / static_cast<float>(2 * std::max(1, length(values) - 1));
}

void pilot_series::assign(span<const sample> pilots, int first_symbol)
{
    d_symbols.assign(pilots.begin(), pilots.end());
    d_first_symbol = first_symbol;
    turn(0);
}

void pilot_series::turn(double turns_per_symbol)
{
    if (turns_per_symbol != 0)
        dsp::rotate(d_symbols, 0, -turns_per_symbol, d_symbols.data());
    for (int antenna = 0; antenna < 2; ++antenna) {
        d_pairs[antenna].resize(d_symbols.size() / 2);
        for (int index = 0; index < length(d_symbols); index += 2)
            d_pairs[antenna][index / 2] =
                pair_channel(&d_symbols[index], d_first_symbol + index, antenna);
    }
}

double pilot_series::find_frequency()
{
    // Both antennas agree on the turn over four symbols. It leaves four frequencies, and
    // at the right one the two pilots explain the most.
    const span<const sample> symbols(d_symbols);
    const double first =
        dsp::turns_of(dsp::correlate(symbols.from(pattern_symbols), symbols.data())) /
        pattern_symbols;
    constexpr double step = 1.0 / pattern_symbols;
    std::array<float, pattern_symbols> explained{};
    for (int index = 0; index < pattern_symbols; ++index) {
        turn(index == 0 ? first : step);
        explained[index] = block_sums(d_pairs, memory_pairs).energy;
    }
    const double steps = step * dsp::index_of_max(explained);
    turn(steps + step);
    return dsp::wrap_centred(first + steps + refine_frequency(), 1);
}

double pilot_series::refine_frequency()
{
    double total = 0;
    float shortest_turning = 0;
    for (const int block_pairs : { memory_pairs, 4 * memory_pairs }) {
        // Fading decorrelates long blocks, and may turn them by half a turn.
        const block_sums sums(d_pairs, block_pairs);
        if (!sums.stands_out() || std::abs(sums.turning) < shortest_turning / 2)
            break;
        shortest_turning = std::abs(sums.turning);
        const double turns_per_symbol = dsp::turns_of(sums.turning) / (2 * block_pairs);
        turn(turns_per_symbol);
        total += turns_per_symbol;
    }
    return total;
}

pilot_series::evidence pilot_series::test(int antenna) const
{
    // Other cells' pilots and tones give the same values in every frame, so the frames
    // are summed before the evidence is weighed.
    const buffer<sample>& pairs = d_pairs[antenna];
    const int count = length(pairs) - memory_pairs;
    if (count < 2)
        return { 0, 0 };
    std::array<double, frame_pairs> folded{};
    for (int index = 0; index < count; ++index) {
        const sample before =
            std::accumulate(&pairs[index], &pairs[index + memory_pairs], sample());
        folded[index % frame_pairs] +=
            (pairs[index + memory_pairs] * std::conj(before)).real();
    }
    const double total = std::accumulate(folded.begin(), folded.end(), 0.0);
    const double energy =
        std::inner_product(folded.begin(), folded.end(), folded.begin(), 0.0);
    if (!(total > 0))
        return { 0, 0 };
    const int values = std::min(count, frame_pairs);
    // They are real values, each worth half a complex one.
    return { dsp::match_score(total * total / (values * energy), values) / 2,
             total / (memory_pairs * count) };
}

} // namespace gr::cellsync::wcdma
