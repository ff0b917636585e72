// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/rake.h"

#include "dsp/kernels.h"
#include "standards/wcdma/pccpch.h"
#include "standards/wcdma/receiver/pilot_series.h"

namespace gr::cellsync::wcdma {

namespace {

// The channel is averaged over this many pairs of symbols either side: from 0.4 ms, which
// follows 250 km/h, to 34 ms.
constexpr std::array reaches{ 3, 6, 16, 64, 256 };

} // namespace

void rake::receive(const chip_stream& stream,
                   const placed_cell& cell,
                   span<const int> delays)
{
    d_cell = cell;
    d_delays.assign(delays.begin(), delays.end());
    d_symbols = whole_symbols(stream.samples(), cell.frame_start);
    d_despreader.run(stream, cell, delays, d_symbols);
    d_channels.resize(row(cell.antennas(), 0));
    d_combined.assign(d_symbols.count, 0);
    d_gains.assign(d_symbols.count, 0);
    if (d_symbols.count == 0)
        return;

    for (int antenna = 0; antenna < cell.antennas(); ++antenna) {
        int reach = 0;
        for (int finger = 0; finger < length(delays); ++finger) {
            load_pairs(antenna, finger);
            reach = finger == 0 ? best_reach() : reach;
            smooth(reach, &d_channels[row(antenna, finger)]);
        }
    }
    for (int finger = 0; finger < length(delays); ++finger)
        combine(finger);
}

void rake::load_pairs(int antenna, int finger)
{
    const auto pilots = d_despreader.pilots(finger);
    d_pairs.resize(d_symbols.count / 2);
    d_running_sums.resize(d_pairs.size() + 1);
    for (int pair = 0; pair < length(d_pairs); ++pair) {
        d_pairs[pair] = pair_channel(
            &pilots[std::size_t{ 2 } * pair], d_symbols.first + 2 * pair, antenna);
        d_running_sums[pair + 1] = d_running_sums[pair] + d_pairs[pair];
    }
}

sample rake::window_sum(int pair, int reach, float& count) const
{
    const int first = std::max(0, pair - reach);
    const int end = std::min(length(d_pairs), pair + reach + 1);
    count = static_cast<float>(end - first);
    return d_running_sums[end] - d_running_sums[first];
}

/// The average that best predicts each pair from the others.
int rake::best_reach() const
{
    std::array<float, reaches.size()> fits{};
    for (std::size_t index = 0; index < reaches.size(); ++index)
        for (int pair = 0; pair < length(d_pairs); ++pair) {
            float count = 0;
            const sample others = window_sum(pair, reaches[index], count) - d_pairs[pair];
            fits[index] -= dsp::power(d_pairs[pair] - others / std::max(1.0F, count - 1));
        }
    return reaches[dsp::index_of_max(fits)];
}

void rake::smooth(int reach, sample* channel) const
{
    const span<sample> means(channel, d_pairs.size());
    for (int pair = 0; pair < length(means); ++pair) {
        float count = 0;
        const sample sum = window_sum(pair, reach, count);
        means[pair] = sum / count;
    }

    // A finger counts as far as it stands above the noise of its own estimate.
    const float power = dsp::energy(means) / static_cast<float>(means.size());
    const float noise = noise_from_differences(d_pairs) /
                        static_cast<float>(std::min(length(means), 2 * reach + 1));
    dsp::scale(means, power > noise ? 1 - noise / power : 0, channel);
}

void rake::combine(int finger)
{
    const auto received = d_despreader.broadcast(finger);
    const sample* const first = &d_channels[row(0, finger)];
    for (int index = 0; index < d_symbols.count; ++index) {
        d_combined[index] += std::conj(first[index / 2]) * received[index];
        d_gains[index] += dsp::power(first[index / 2]);
    }
    if (!d_cell.diversity)
        return;

    const sample* const second = &d_channels[row(1, finger)];
    for (int index = 0; index < d_symbols.count; ++index) {
        const int distance = sttd_partner(d_symbols.first + index);
        const int partner = index + distance;
        if (partner < 0 || partner >= d_symbols.count)
            continue;
        const sample gain = second[partner / 2];
        d_combined[index] += sttd_symbol(std::conj(gain) * received[partner], -distance);
        d_gains[index] += distance == 0 ? dsp::power(gain + first[index / 2]) -
                                              dsp::power(first[index / 2])
                                        : dsp::power(gain);
    }
}

} // namespace gr::cellsync::wcdma
