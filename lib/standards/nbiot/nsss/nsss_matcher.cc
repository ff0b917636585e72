// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/nsss/nsss_matcher.h"

#include "dsp/kernels.h"
#include "standards/nbiot/nsss/nsss_bank.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr int widest_delay = 16; // samples: 2.5 km

// Of the score, which is a log-likelihood. Noise gains this from the best delay 1 time in
// 200.
constexpr double clear_gain = 4;

using by_subcarrier = std::array<sample, subcarriers>;

/// The phases that undo a delay.
by_subcarrier advance_by(double delay)
{
    by_subcarrier phases;
    for (int k = 0; k < subcarriers; ++k)
        phases[k] = dsp::phasor(subcarrier_turns(k) * delay);
    return phases;
}

} // namespace

void nsss_matcher::read(span<const sample> samples, const timeline& frames)
{
    d_reader.tune(samples, frames);
    const auto held = frames.frames_with(nsss_subframe, samples.size());
    d_first_frame = held.first;
    d_received.resize(held.size());
    subframe_grid grid;
    for (int index = 0; index < held.size(); ++index) {
        d_reader.read(
            (held.first + index) * subframes + nsss_subframe, control_symbols, grid);
        std::copy_n(
            &grid[element(control_symbols, 0)], nsss_length, d_received[index].begin());
    }
}

int nsss_matcher::looks(int frame) const
{
    return (length(d_received) + 1 - dsp::wrap(d_first_frame + frame, 2)) / 2;
}

void nsss_matcher::match(double delay)
{
    for (buffer<float>& scores : d_scores)
        scores.assign(std::size_t{ nsss_shifts } * cell_ids, 0);
    const by_subcarrier advance = advance_by(delay);
    for (int index = 0; index < length(d_received); ++index) {
        const float energy = dsp::energy(d_received[index]);
        if (!std::isnormal(energy))
            continue;
        nsss_values values;
        for (int n = 0; n < nsss_length; ++n)
            values[n] =
                d_received[index][n] * advance[n % subcarriers] / std::sqrt(energy);
        std::array<float*, nsss_shifts> totals{};
        for (int shift = 0; shift < nsss_shifts; ++shift) {
            const int frame = dsp::wrap(2 * shift - d_first_frame - index, nsss_period);
            totals[shift] = &d_scores[frame % 2][frame / 2 * cell_ids];
        }
        add_nsss_powers(values, totals);
    }
}

double nsss_matcher::subtract(hypothesis found)
{
    std::vector<by_subcarrier> channels; // in units of the noise of their sum
    for (int index = 0; index < length(d_received); ++index) {
        const int frame = found.frame + d_first_frame + index;
        if (frame % 2 != 0)
            continue;
        const nsss_values sent = nsss(found.id, frame);
        nsss_values& received = d_received[index];
        by_subcarrier& channel = channels.emplace_back();
        for (int n = 0; n < nsss_length; ++n)
            channel[n % subcarriers] += received[n] * std::conj(sent[n]);
        for (int n = 0; n < nsss_length; ++n)
            received[n] -= sent[n] * channel[n % subcarriers] / float{ sync_symbols };
        dsp::scale(
            channel, 1 / std::sqrt(dsp::energy(received) + 1e-12F), channel.data());
    }

    std::array<float, 2 * widest_delay + 1> profile{};
    for (int delay = -widest_delay; delay <= widest_delay; ++delay) {
        const by_subcarrier advance = advance_by(delay);
        for (const by_subcarrier& channel : channels)
            profile[widest_delay + delay] +=
                dsp::power(dsp::dot(channel, advance.data()));
    }
    const int top = std::clamp(dsp::index_of_max(profile), 1, 2 * widest_delay - 1);
    if (profile[top] < profile[widest_delay] + clear_gain)
        return 0;
    return top - widest_delay +
           dsp::parabola_peak(profile[top - 1], profile[top], profile[top + 1]);
}

} // namespace gr::cellsync::nbiot
