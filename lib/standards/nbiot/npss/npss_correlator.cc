// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npss/npss_correlator.h"

#include "support/limits.h"

namespace gr::cellsync::nbiot {

namespace {

// A match this close to a track is that track.
constexpr double same_timing_samples = 10;
constexpr double same_offset_hz = 1200;

constexpr int most_dwells_unmatched = 8;
constexpr std::size_t most_carriers = 16;
constexpr double offset_error_hz = 1e3; // lanes meet without overlap

} // namespace

npss_correlator::npss_correlator(const config& settings)
    : d_config(settings),
      d_repeats(
          require_range("max_offset_hz", settings.max_offset_hz, 0.0, widest_offset_hz)),
      d_acquisition(
          require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm),
          require_probability("false_alarm_probability",
                              settings.false_alarm_probability))
{
}

void npss_correlator::process(const dwell& input, std::vector<frame_timing>& out)
{
    acquire(input);
    for (carrier& each : d_carriers) {
        each.is_heard = each.track.follow(input, d_reader);
        const double power = each.track.latest().power;
        each.power = each.power > 0 ? (each.power + power) / 2 : power;
    }
    drop_sidelobes(input);

    for (const carrier& each : d_carriers) {
        const timeline frames = each.track.in(input);
        if (!each.is_heard ||
            std::abs(frames.offset_hz) > d_config.max_offset_hz + offset_error_hz)
            continue;
        frame_timing& found = out.emplace_back();
        found.position = input.global(frames.frame_start);
        found.offset_hz = frames.offset_hz;
        found.clock_ppm = 1e6 * (frames.stretch - 1);
        found.clock_error_ppm = each.track.clock_error_ppm();
        found.score = each.track.latest().score /
                      d_acquisition.threshold(each.track.latest().frames);
        found.timing_jumps = each.track.latest().timing_jumps;
        found.firm = found.score >= 1;
    }
}

void npss_correlator::acquire(const dwell& input)
{
    for (carrier& each : d_carriers)
        ++each.dwells_unmatched;
    for (const npss_guess& guess : d_repeats.search(input)) {
        const auto match = d_acquisition.test(input, guess);
        if (!match)
            continue;
        const auto is_same = [&](const carrier& each) {
            // Both are surest in the dwell's middle.
            const int middle = length(input.samples) / (2 * subframe_samples);
            const timeline known = each.track.in(input);
            const double apart = known.position(middle, 0) - match->position(middle, 0);
            return std::abs(dsp::wrap_centred(apart, frame_samples)) <
                       same_timing_samples &&
                   std::abs(known.offset_hz - match->offset_hz) < same_offset_hz;
        };
        const auto known = std::find_if(d_carriers.begin(), d_carriers.end(), is_same);
        if (known != d_carriers.end())
            known->dwells_unmatched = 0;
        else
            d_carriers.push_back({ { input, *match, d_config.max_clock_ppm, d_reader } });
    }
}

/// Leaves the carriers strongest first.
void npss_correlator::drop_sidelobes(const dwell& input)
{
    std::stable_sort(
        d_carriers.begin(), d_carriers.end(), [](const carrier& a, const carrier& b) {
            return a.power > b.power;
        });
    std::vector<carrier> kept;
    for (carrier& each : d_carriers) {
        const timeline own = each.track.in(input);
        const auto hides_it = [&](const carrier& stronger) {
            const timeline other = stronger.track.in(input);
            return stronger.is_heard &&
                   repeat_search::is_sidelobe(own.frame_start - other.frame_start,
                                              own.offset_hz - other.offset_hz);
        };
        if (each.dwells_unmatched <= most_dwells_unmatched &&
            kept.size() < most_carriers &&
            std::none_of(kept.begin(), kept.end(), hides_it))
            kept.push_back(std::move(each));
    }
    d_carriers = std::move(kept);
}

} // namespace gr::cellsync::nbiot
