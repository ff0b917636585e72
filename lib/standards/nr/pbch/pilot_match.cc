// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/pilot_match.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::nr {

namespace {

constexpr double false_match_probability = 0.01; // the CRC decides; this saves the work

// That of a block at -11.5 dB, 3 dB under what the decoder needs.
constexpr double least_useful_score = 18;

constexpr int phase_steps = 32;
constexpr int delay_count = 7;
double delay_of(int index) { return (index - (delay_count - 1) / 2.0) / 2; }

/// The correlations of one block at one delay.
struct correlations {
    sample sss;
    std::array<std::array<sample, 3>, most_beams> pilots; ///< in symbols 1 to 3

    sample of_pilots(int index, sample step) const
    {
        return pilots[index][0] * step + pilots[index][1] +
               pilots[index][2] * std::conj(step);
    }
};

struct block_correlations {
    std::array<correlations, delay_count> by_delay;
    float pilot_energy = 0;
    float energy = 0; ///< with the SSS

    /// The best delay, and its score.
    std::pair<int, float> best(int index, sample step) const
    {
        std::pair<int, float> top{ 0, 0 };
        for (int delay = 0; delay < delay_count; ++delay) {
            const correlations& each = by_delay[delay];
            if (const float power = dsp::power(each.sss + each.of_pilots(index, step));
                power > top.second)
                top = { delay, power };
        }
        return { top.first, top.second / energy };
    }
};

block_correlations
correlate(const block_format& format, const sample* secondary, const block_grid& seen)
{
    constexpr std::array<std::size_t, 4> symbol_starts{
        0, 60, 84, block_format::pilot_count
    };
    const auto seen_sss = seen.symbol(sss_symbol).part(sync_first, sync_length);
    block_correlations all;
    std::array<sample, block_subcarriers> advance;
    std::array<sample, sync_length> turned_sss;
    std::array<sample, block_format::pilot_count> pilots;
    for (int delay = 0; delay < delay_count; ++delay) {
        correlations& own = all.by_delay[delay];
        dsp::phase_ramp(0, delay_of(delay) / fft_size, advance);
        dsp::multiply(seen_sss, &advance[sync_first], turned_sss.data());
        own.sss = dsp::dot(turned_sss, secondary);
        for (std::size_t m = 0; m < pilots.size(); ++m) {
            const int place = format.pilot_places()[m];
            pilots[m] = seen.values[place] * advance[place % block_subcarriers];
        }
        for (int index = 0; index < most_beams; ++index)
            for (std::size_t symbol = 0; symbol < 3; ++symbol) {
                const std::size_t first = symbol_starts[symbol];
                own.pilots[index][symbol] =
                    dsp::correlate({ &pilots[first], symbol_starts[symbol + 1] - first },
                                   &format.pilots(index)[first]);
            }
    }
    constexpr float least_energy = 1e-20F;
    all.pilot_energy = dsp::energy(pilots) + least_energy;
    all.energy = all.pilot_energy + dsp::energy(seen_sss);
    return all;
}

} // namespace

std::optional<pilot_match> match_pilots(const block_format& format,
                                        span<const received_block> blocks)
{
    const block_grid known = format.known_part(0);
    const sample* const secondary = &known.symbol(sss_symbol)[sync_first];
    std::vector<block_correlations> all;
    for (const received_block& block : blocks)
        all.push_back(correlate(format, secondary, block.grid));

    pilot_match match;
    float best_score = 0;
    for (int step = 0; step < phase_steps; ++step) {
        const double turns = double(step) / phase_steps;
        const sample turn = dsp::phasor(turns);
        for (int index = 0; index < most_beams; ++index) {
            float score = 0;
            for (const block_correlations& each : all)
                score += each.best(index, turn).second;
            if (score > best_score) {
                best_score = score;
                match.pilot_index = index;
                match.step_turns = turns;
            }
        }
    }

    const sample turn = dsp::phasor(match.step_turns);
    double pilot_score = 0;
    for (const block_correlations& each : all) {
        const int delay = each.best(match.pilot_index, turn).first;
        match.delays.push_back(delay_of(delay));
        pilot_score +=
            dsp::power(each.by_delay[delay].of_pilots(match.pilot_index, turn)) /
            each.pilot_energy;
    }
    const double count = length(all);
    const double tries = 8 * most_beams * std::exp2(count); // phases, DM-RS and delays
    if (all.empty() || best_score < count + least_useful_score * std::sqrt(count) ||
        pilot_score < dsp::power_sum_threshold(count, false_match_probability / tries))
        return std::nullopt;
    return match;
}

} // namespace gr::cellsync::nr
