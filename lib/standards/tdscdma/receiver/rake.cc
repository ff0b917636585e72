// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/receiver/rake.h"

#include "dsp/thresholds.h"

namespace gr::cellsync::tdscdma {

namespace {

constexpr int lags = 2 * echo_reach + 1;
constexpr std::size_t most_fingers = 6;

/// An echo must show in both pilots, each with this probability of a false alarm. Other
/// shifts of the midamble, and the sidelobes of either code, show in only one.
constexpr double echo_false_alarm_probability = 0.02;

} // namespace

void rake::read(span<const sample> samples,
                const cell_track& track,
                const found_cell& found)
{
    d_sync_code = sync_dl(found.id / cells_per_group, found.sync_rotation);
    d_midamble_code = midamble(found.id);
    d_sync.read(samples, track);
    d_midamble.read(samples, track);

    // Powers are counted in what a chance match gives.
    constexpr double silence = 1e-20;
    const double sync_noise = d_sync.power() / sync_field.chips + silence;
    const double midamble_noise = d_midamble.power() / midamble_field.chips + silence;
    const double threshold =
        dsp::power_sum_threshold(track.subframes, echo_false_alarm_probability) /
        track.subframes;
    std::array<float, lags> powers{};
    std::array<bool, lags> in_both{};
    for (int index = 0; index < lags; ++index) {
        const int lag = index - echo_reach;
        const double sync = d_sync.code_power(lag, d_sync_code.data()) / sync_noise;
        const double pilot =
            d_midamble.code_power(lag, d_midamble_code.data()) / midamble_noise;
        powers[index] = static_cast<float>(std::sqrt(sync * pilot));
        in_both[index] = std::min(sync, pilot) > threshold;
    }

    d_fingers.clear();
    while (d_fingers.size() < most_fingers) {
        const int best = dsp::index_of_max(powers);
        if (!d_fingers.empty() && powers[best] == 0)
            break;
        d_fingers.push_back({ best - echo_reach, powers[best] / (1 + powers[best]) });
        for (int index = 0; index < lags; ++index)
            if (!in_both[index] || std::abs(index - best) < samples_per_chip)
                powers[index] = 0;
    }
}

sample rake::sync_gain(int subframe, int lag) const
{
    return d_sync.gain(subframe, lag, d_sync_code.data());
}

sample rake::midamble_gain(int subframe, int lag) const
{
    return d_midamble.gain(subframe, lag, d_midamble_code.data());
}

} // namespace gr::cellsync::tdscdma
