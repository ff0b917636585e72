// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/multiframe/multiframe_tracker.h"

#include "standards/tdscdma/multiframe/trellis.h"
#include "standards/tdscdma/receiver/track_refiner.h"
#include "support/errors.h"

namespace gr::cellsync::tdscdma {

namespace {

/// A step in frequency can make part of S1 look like S2, but with phases that are a
/// quarter turn off. Noise seldom scatters one multiframe this much more than the values
/// around it, and by this share of their power.
constexpr double misfit_ratio = 20;
constexpr double least_misfit = 0.25;

/// The log-likelihood ratio of a path against the best one that has another timing, or
/// the other sequence in the multiframe that begins at value `first`.
double evidence(span<const sample> values, const state_path& path, int first)
{
    // Noise is measured across the metric, for fading changes the length of a value.
    struct scatter {
        double sum = 0;
        int count = 0;
    } inside, outside;
    const double best = dsp::power(path.metric);
    sample flipped = path.metric;
    for (int index = 0; index < length(values); ++index) {
        const int state = path.states_passed[index];
        const sample aligned = values[index] * std::conj(state_phasor(state));
        const bool is_inside = index >= first && index < first + subframes_per_multiframe;
        scatter& part = is_inside ? inside : outside;
        part.sum += 2 * std::pow((aligned * std::conj(path.metric)).imag(), 2) / best;
        ++part.count;
        if (is_inside)
            flipped +=
                values[index] * std::conj(state_phasor(counterpart(state))) - aligned;
    }
    if (outside.count >= subframes_per_multiframe &&
        inside.sum / inside.count >
            std::max(misfit_ratio * outside.sum / outside.count,
                     least_misfit * best / std::pow(length(values), 2)))
        return 0;
    const double noise =
        (inside.sum + outside.sum) * length(values) / (length(values) - 1);
    return (best - std::max(path.rival * path.rival, dsp::power(flipped))) /
           std::max(noise, 1e-6 * best);
}

/// The frequency error that a path's phase shows, or 0 if the midamble rules that out, as
/// it would if a transmitter counted the phases from elsewhere.
double phase_error_hz(const state_path& path, const cell& record)
{
    const double error_hz = dsp::turns_of(path.metric) * chip_rate_hz /
                            (sync_field.middle() - midamble_field.middle());
    // The Cramer-Rao bound for one midamble: other cells' pilots do not average out.
    const double snr = dsp::from_db(std::min(20.0, record.snr_db.value_or(0)));
    const double deviation_hz = chip_rate_hz / (2 * pi) *
                                std::sqrt(6 / (snr * std::pow(midamble_field.chips, 3)));
    return std::abs(error_hz) < 5 * deviation_hz ? error_hz : 0;
}

} // namespace

multiframe_tracker::multiframe_tracker(const config& settings)
    : d_trellis(require_range("subframes",
                              settings.subframes,
                              tdscdma_trellis::fewest_subframes,
                              most_subframes)),
      d_least_evidence(
          -std::log(require_probability("error_probability", settings.error_probability)))
{
}

void multiframe_tracker::process(const dwell& input,
                                 span<const phased_cell> in,
                                 std::vector<tracked_cell>& out)
{
    d_metric.clear();
    for (const phased_cell& given : in) {
        tracked_cell& found = out.emplace_back(tracked_cell{ given });
        d_trellis.reset();
        for (const sample value : found.phases) {
            found.last_state = d_trellis.push(value);
            if (&given == in.begin())
                d_metric.push_back(static_cast<float>(found.last_state));
        }
        if (found.record && length(found.phases) >= tdscdma_trellis::fewest_subframes)
            synchronise(input, found);
    }
}

/// All the values reach deepest. After a gap or a step in frequency, those at one end may
/// still do; each further try is a further chance to err, so more is asked of them.
void multiframe_tracker::synchronise(const dwell& input, tracked_cell& found) const
{
    const int all = length(found.phases);
    const int few = d_trellis.subframes();
    if (!synchronise_on({ 0, all }, d_least_evidence, input, found) && few < all)
        for (const interval part : { interval{ 0, few }, interval{ all - few, all } })
            if (synchronise_on(part, 3 * d_least_evidence, input, found))
                return;
}

bool multiframe_tracker::synchronise_on(interval part,
                                        double least_evidence,
                                        const dwell& input,
                                        tracked_cell& found) const
{
    const auto values = span<const sample>(found.phases).part(part.begin, part.size());
    cell_track track = track_of(found, input);
    track.start += static_cast<double>(part.begin) * track.period();
    const state_path path = best_path(values);
    const double earliest = std::max(0.0, track.start - 1);
    const double start =
        earliest +
        first_frame_start(track.position(-place_of(path.states_passed[0]), 0) - earliest,
                          subframes_per_multiframe * track.period());
    const int first = dsp::round_to_int((start - track.start) / track.period());
    if (!(evidence(values, path, first) > least_evidence))
        return false;

    // A step in frequency turns the later values, and can mislead a long path. So one of
    // the usual length, around that multiframe, must agree.
    const int count = std::min(d_trellis.subframes(), length(values));
    const int skipped =
        std::max(0, std::min(first + subframes_per_multiframe, length(values)) - count);
    const int state = path.states_passed[first];
    if (best_path(values.part(skipped, count)).states_passed[first - skipped] != state)
        return false;

    found.position = input.global(start);
    found.record->sequence = sequence_names[sequence_of(state)];
    retune(track, phase_error_hz(path, *found.record));
    found.offset_hz = track.offset_hz;
    return true;
}

} // namespace gr::cellsync::tdscdma
