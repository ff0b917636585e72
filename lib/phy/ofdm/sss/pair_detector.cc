// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/sss/pair_detector.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"
#include "support/errors.h"

namespace gr::cellsync::ofdm {

namespace {

constexpr int peak_reach = 2;       // samples: the first stage's error
constexpr int neighbour_reach = 24; // samples: 12 us, or 4 km more to travel
constexpr int most_cells = 12;

// Of a P-SCH that has been subtracted, or never was there, still being worked on.
constexpr double lock_false_alarm = 1e-3;

// The share of the false alarms that is left to cells which are not expected.
constexpr double unexpected_share = 0.01;

int lead_of(const sync_layout& layout)
{
    return layout.primary_position - layout.secondary_position;
}

} // namespace

pair_detector::pair_detector(sync_format format, const config& settings)
    : d_format(std::move(format)),
      d_config(settings),
      d_expected_groups(d_format.primaries.size()),
      d_channel(d_format),
      d_codec(fft_size, d_format.subcarriers()),
      d_matcher(d_format.secondaries, d_format.detection),
      d_values(d_format.subcarriers()),
      d_metric(2 * d_format.secondaries.groups.size())
{
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    for (int primary = 0; primary < length(d_expected_groups); ++primary)
        for (int group = 0; group < length(d_format.secondaries.groups); ++group)
            if (settings.expected.wants(d_format.cell_id(group, primary)))
                d_expected_groups[primary].push_back(group);
}

void pair_detector::process(const dwell& input,
                            span<const symbol_timing> in,
                            std::vector<frame_timing>& out)
{
    const int primaries = length(d_format.primaries);
    d_waiting.clear();
    for (int index = length(in) - 1; index >= 0; --index) {
        const symbol_timing& peak = in[index];
        const auto fits = [&](const sync_layout& layout) {
            return d_config.expected.fits(peak.position - layout.primary_position,
                                          d_format.half_frame_samples);
        };
        if (peak.primary >= 0 && peak.primary < primaries &&
            std::any_of(d_format.layouts.begin(), d_format.layouts.end(), fits))
            d_waiting.push_back({ { peak.primary,
                                    input.local(peak.position),
                                    peak.stretch(),
                                    peak.offset_hz,
                                    d_format.half_frame_samples },
                                  peak_reach });
    }

    residual rest(input);
    while (!d_waiting.empty() && length(out) < most_cells) {
        if (d_format.words_match_off_frequency)
            bring_best_alias_forward(rest.as_dwell());
        candidate next = d_waiting.back();
        d_waiting.pop_back();
        if (!lock(rest.samples(), next))
            continue;
        primary_track& track = next.track;
        const detection best = detect(rest.as_dwell(), track, out.empty());
        if (!(best.margin > 0))
            continue;

        // The S-SCH is `lead` samples before the P-SCH, so an offset turns it backwards.
        const sync_layout& layout = d_format.layouts[best.layout];
        track.offset_hz -=
            dsp::turns_of(best.correlation) * d_format.rate_hz / lead_of(layout);

        frame_timing found;
        found.cell_number = d_format.cell_id(best.group, track.primary);
        found.layout_index = best.layout;
        found.position = input.global(track.at(-best.half, -layout.primary_position));
        found.offset_hz = track.offset_hz;
        found.clock_ppm = (track.stretch - 1) * 1e6;
        found.score = best.score;
        if (std::any_of(out.begin(), out.end(), [&](const frame_timing& earlier) {
                const timed_key known{ earlier.key(),
                                       earlier.position,
                                       2 * d_format.half_frame_samples *
                                           earlier.stretch() };
                return known.matches({ found.key(), found.position }) &&
                       earlier.layout_index == found.layout_index;
            }))
            continue; // an echo, or what the subtraction left
        out.push_back(found);

        subtract(rest, track, best);
        for (track.primary = 0; track.primary < primaries; ++track.primary)
            d_waiting.push_back({ track, neighbour_reach });
    }
}

/// A P-SCH also peaks whole subcarriers beside its true offset, and nearly as high. Of
/// those peaks, the one whose S-SCH matches best goes first.
void pair_detector::bring_best_alias_forward(const dwell& rest)
{
    const candidate first = d_waiting.back();
    const auto is_alias = [&](const candidate& other) {
        return other.reach == peak_reach && other.track.primary == first.track.primary &&
               std::abs(other.track.offset_hz - first.track.offset_hz) >
                   d_format.rate_hz / fft_size &&
               std::abs(dsp::wrap_centred(other.track.position - first.track.position,
                                          d_format.half_frame_samples)) < fft_size;
    };
    const auto margin = [&](candidate tried) {
        return lock(rest.samples, tried) ? detect(rest, tried.track, false).margin : 0;
    };
    if (first.reach != peak_reach ||
        std::none_of(d_waiting.begin(), d_waiting.end(), is_alias))
        return;
    double most = margin(first);
    if (!(most > 0))
        return;
    for (candidate& other : span<candidate>(d_waiting).first(d_waiting.size() - 1))
        if (const double its_margin = is_alias(other) ? margin(other) : 0;
            its_margin > most) {
            most = its_margin;
            std::swap(other, d_waiting.back());
        }
}

/// Moves the track onto the P-SCH and estimates the channel; false when there is no
/// P-SCH.
bool pair_detector::lock(span<const sample> samples, candidate& next)
{
    d_channel.read(samples, next.track);
    if (d_channel.count() == 0)
        return false;
    const auto path = d_channel.strongest_path(next.reach);
    if (path.strength <
        dsp::power_sum_threshold(d_channel.count(), lock_false_alarm / next.reach))
        return false;
    next.track.position += path.delay;
    if (next.reach ==
        peak_reach) // a neighbour starts from a better offset than this gives
        next.track.offset_hz += d_channel.offset_error_hz(samples, next.track);
    d_channel.read(samples, next.track);
    d_channel.estimate();
    return true;
}

/// The word that stands highest above its threshold. `draw` puts the scores of its layout
/// into the metric.
pair_detector::detection
pair_detector::detect(const dwell& rest, const primary_track& track, bool draw)
{
    const expectation& expected = d_config.expected;
    const bool narrowed = !expected.codes.empty() || expected.frame_start;
    const double false_alarm =
        d_config.false_alarm_probability / length(d_format.layouts);
    d_codec.tune(track.offset_hz / d_format.rate_hz);
    detection best;
    for (int layout = 0; layout < length(d_format.layouts); ++layout) {
        const sync_layout& places = d_format.layouts[layout];
        if (!match(rest.samples, track, lead_of(places)))
            continue;
        const auto consider = [&](int word, double word_false_alarm) {
            const double threshold =
                dsp::power_sum_threshold(d_matcher.terms(), word_false_alarm);
            const double score = d_matcher.score(word);
            if (score - threshold <= best.margin)
                return;
            best = { layout,
                     word / 2,
                     word % 2,
                     d_matcher.correlation(word),
                     score / threshold,
                     score - threshold };
            for (int each = 0; draw && each < length(d_metric); ++each)
                d_metric[each] = static_cast<float>(d_matcher.score(each) / threshold);
        };
        consider(dsp::index_of_max(d_matcher.matches()),
                 false_alarm * (narrowed ? unexpected_share : 1) / length(d_metric));
        if (narrowed) {
            int count = 0;
            const int word = best_expected_word(
                track.primary, rest.global(track.at(0, -places.primary_position)), count);
            if (count > 0)
                consider(word, false_alarm / count);
        }
    }
    return best;
}

/// Gives the matcher the S-SCH that lie `lead` samples before the track.
bool pair_detector::match(span<const sample> samples,
                          const primary_track& track,
                          int lead)
{
    d_matcher.start(track.primary);
    for (int index = d_channel.first(); index < d_channel.first() + d_channel.count();
         ++index) {
        if (!d_codec.fits(track.at(index, -lead), samples.size()))
            continue;
        d_matcher.add(index,
                      d_codec.read(samples, track.at(index, -lead)),
                      d_channel.channel(index));
        if (d_format.single_secondary)
            break;
    }
    return d_matcher.match();
}

/// Of `count` such words, for a track whose half frame 0 begins at `half_start`.
int pair_detector::best_expected_word(int primary, double half_start, int& count) const
{
    const auto matches = d_matcher.matches();
    int best = 0;
    for (int half = 0; half < 2; ++half) {
        if (!d_config.expected.fits(half_start - half * d_format.half_frame_samples,
                                    2 * d_format.half_frame_samples))
            continue;
        for (const int group : d_expected_groups[primary])
            if (count++ == 0 || matches[2 * group + half] > matches[best])
                best = 2 * group + half;
    }
    return best;
}

/// The channel comes from the S-SCH, since a neighbour may share the P-SCH.
void pair_detector::subtract(residual& rest,
                             const primary_track& track,
                             const detection& found)
{
    const sync_layout& layout = d_format.layouts[found.layout];
    for (int half = 0; half < 2; ++half) {
        d_format.secondaries.word(track.primary, found.group, half, d_values);
        d_halves[half].set_word(d_values);
    }
    const span<sample> samples = rest.writable();
    d_codec.tune(track.offset_hz / d_format.rate_hz);
    for (int index = d_channel.first(); index < d_channel.first() + d_channel.count();
         ++index) {
        const double position = track.at(index, -lead_of(layout));
        if (!d_codec.fits(position, samples.size()))
            continue;
        word_channel& half = d_halves[dsp::wrap(found.half + index, 2)];
        const auto channel = half.estimate(d_codec.read(samples, position));
        dsp::multiply(channel, half.word().data(), d_values.data());
        d_codec.add(d_values, -1, position, layout.prefix, samples);
        dsp::multiply(channel, d_format.primaries[track.primary].data(), d_values.data());
        d_codec.add(d_values, -1, track.at(index), layout.prefix, samples);
    }
}

} // namespace gr::cellsync::ofdm
