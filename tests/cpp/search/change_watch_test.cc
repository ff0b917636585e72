// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/change_watch.h"

#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double watched_rate_hz = 2.4e6;
constexpr double width_hz = 1e6;

/// A dwell of noise, with `gain` on the power of its upper half.
band_levels dwell_of(dsp::random& source, double gain = 1)
{
    band_levels levels{ std::vector<double>(24), 0.08 };
    const double deviation = 1 / std::sqrt(100e3 * levels.duration_s);
    for (int step = 0; step < 24; ++step)
        levels.energies[step] = (step < 12 ? 1 : gain) *
                                (1 + deviation * std::sqrt(2) * source.noise().real());
    return levels;
}

} // namespace

TEST(search_change_is_rare_in_noise_and_shows_a_signal_17_db_under_it)
{
    dsp::random source(1);
    change_watch watch(watched_rate_hz, width_hz);
    int false_alarms = 0;
    for (int round = 0; round < 20; ++round) {
        for (int dwell = 0; dwell < 20; ++dwell) {
            watch.take(dwell_of(source));
            false_alarms += watch.between(400e3, 900e3) == change::none ? 0 : 1;
        }
        watch.take(dwell_of(source, round % 2 == 0 ? 1.02 : 1000));
        CHECK(watch.between(400e3, 900e3) ==
              (round % 2 == 0 ? change::slight : change::great));
    }
    CHECK(false_alarms < 40);
}

TEST(search_change_is_judged_against_the_traffic_and_may_be_a_fall)
{
    dsp::random source(2);
    change_watch watch(watched_rate_hz, width_hz);
    int false_alarms = 0;
    for (int dwell = 0; dwell < 200; ++dwell) {
        watch.take(dwell_of(source, 10 + source.noise().real()));
        false_alarms += watch.between(400e3, 900e3) == change::none ? 0 : 1;
    }
    CHECK(false_alarms < 30);
    watch.take(dwell_of(source));
    CHECK(watch.between(400e3, 900e3) == change::great);
}

} // namespace gr::cellsync::testing
