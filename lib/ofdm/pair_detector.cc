// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/pair_detector.h"

#include "core/errors.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::ofdm {

namespace {

constexpr int peak_reach = 2;       // samples: the first stage's error
constexpr int neighbour_reach = 24; // samples: 12 us, or 4 km more to travel
constexpr int most_cells = 12;

// Of a P-SCH that has been subtracted, or never was there, still being worked on.
constexpr double lock_false_alarm = 1e-3;

int lead_of(const sync_layout& layout)
{
    return layout.primary_position - layout.secondary_position;
}

/// A triangular mean over neighbouring subcarriers: wide enough to leave most of another
/// cell alone, narrow enough to follow echoes of a few microseconds.
void smooth(span<const sample> in, span<sample> out)
{
    constexpr int reach = 6;
    std::fill(out.begin(), out.end(), 0);
    const int count = length(in);
    for (int step = -reach; step <= reach; ++step)
        dsp::add_scaled(in.part(std::max(step, 0), count - std::abs(step)),
                        static_cast<float>(reach + 1 - std::abs(step)),
                        &out[std::max(-step, 0)]);
    const auto cut_off = [](int room) {
        const int missing = std::max(0, reach - room);
        return missing * (missing + 1) / 2;
    };
    for (int k = 0; k < count; ++k)
        out[k] /= static_cast<float>((reach + 1) * (reach + 1) - cut_off(k) -
                                     cut_off(count - 1 - k));
}

} // namespace

pair_detector::pair_detector(sync_format format, const config& settings)
    : d_format(std::move(format)),
      d_channel(d_format),
      d_codec(fft_size, d_format.subcarriers()),
      d_word(d_format.subcarriers()),
      d_seen(d_word.size()),
      d_smooth(d_word.size()),
      d_shares(2 * d_format.secondaries.groups.size()),
      d_best_shares(d_shares.size()),
      d_metric(d_shares.size())
{
    d_threshold = dsp::power_sum_threshold(
        1,
        require_probability("false_alarm_probability", settings.false_alarm_probability) /
            static_cast<double>(d_shares.size() * d_format.layouts.size()));
    for (auto& correlations : d_by_code)
        correlations.resize(d_format.secondaries.codes.size());
}

void pair_detector::process(const dwell& input,
                            span<const finding> in,
                            std::vector<finding>& out)
{
    const int primaries = length(d_format.primaries);
    d_waiting.clear();
    for (int index = length(in) - 1; index >= 0; --index) {
        const finding& peak = in[index];
        if (peak.code >= 0 && peak.code < primaries)
            d_waiting.push_back({ { peak.code,
                                    input.local(peak.position),
                                    peak.stretch(),
                                    peak.offset_hz },
                                  peak_reach });
    }

    residual rest(input);
    while (!d_waiting.empty() && length(out) < most_cells) {
        candidate next = d_waiting.back();
        d_waiting.pop_back();
        if (!lock(rest.samples(), next))
            continue;
        primary_track& track = next.track;
        const detection best = detect(rest.samples(), track);
        if (best.score < 1)
            continue;

        // The S-SCH is `lead` samples before the P-SCH, so an offset turns it backwards.
        const sync_layout& layout = d_format.layouts[best.layout];
        track.offset_hz -= dsp::turns_of(best.correlation) * rate_hz / lead_of(layout);

        finding found;
        found.code = d_format.cell_id(best.group, track.primary);
        found.layout = best.layout;
        found.position = input.global(track.at(-best.half, -layout.primary_position));
        found.offset_hz = track.offset_hz;
        found.clock_ppm = (track.stretch - 1) * 1e6;
        found.score = best.score;
        if (std::any_of(out.begin(), out.end(), [&](const finding& earlier) {
                return earlier.code == found.code && earlier.layout == found.layout &&
                       std::abs(earlier.offset_hz - found.offset_hz) < same_carrier_hz;
            }))
            continue; // an echo, or what the subtraction left
        if (out.empty())
            for (std::size_t word = 0; word < d_metric.size(); ++word)
                d_metric[word] = static_cast<float>(
                    dsp::match_score(d_best_shares[word], d_best_count) / d_threshold);
        out.push_back(found);

        subtract(rest, track, best);
        for (track.primary = 0; track.primary < primaries; ++track.primary)
            d_waiting.push_back({ track, neighbour_reach });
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

pair_detector::detection pair_detector::detect(span<const sample> samples,
                                               const primary_track& track)
{
    const pair_codebook& codebook = d_format.secondaries;
    d_codec.tune(track.offset_hz / rate_hz);
    detection best;
    for (int layout = 0; layout < length(d_format.layouts); ++layout) {
        const double count =
            sum_halves(samples, track, lead_of(d_format.layouts[layout]));
        const auto most =
            static_cast<float>(count * (dsp::energy(d_sums[0]) + dsp::energy(d_sums[1])));
        if (!(most > 0))
            continue;
        for (int parity = 0; parity < 2; ++parity)
            codebook.correlate(d_sums[parity], d_by_code[parity]);

        const auto correlation = [&](int word) {
            const auto& even = codebook.groups[word / 2][word % 2];
            const auto& odd = codebook.groups[word / 2][1 - word % 2];
            return d_by_code[0][even[0]] + d_by_code[0][even[1]] + d_by_code[1][odd[0]] +
                   d_by_code[1][odd[1]];
        };
        for (int word = 0; word < length(d_shares); ++word)
            d_shares[word] = dsp::power(correlation(word)) / most;
        const int word = dsp::index_of_max(d_shares);
        const double score = dsp::match_score(d_shares[word], count) / d_threshold;
        if (score > best.score) {
            best = { layout, word / 2, word % 2, correlation(word), score };
            d_best_shares.swap(d_shares);
            d_best_count = count;
        }
    }
    return best;
}

/// Fills d_sums with descrambled, channel-weighted S-SCH, and returns how many values of
/// them hold any.
double pair_detector::sum_halves(span<const sample> samples,
                                 const primary_track& track,
                                 int lead)
{
    const auto& scrambling = d_format.secondaries.scrambling[track.primary];
    for (auto& sums : d_sums)
        sums.assign(scrambling.size(), 0);
    int symbols = 0;
    for (int index = d_channel.first(); index < d_channel.first() + d_channel.count();
         ++index) {
        if (!d_codec.fits(track.at(index, -lead), samples.size()))
            continue;
        ++symbols;
        const auto values = d_codec.read(samples, track.at(index, -lead));
        const auto channel = d_channel.channel(index);
        // A symbol hit by a burst counts for less. The dwell's mean power is 1.
        const float weight = 1 / (dsp::energy(values) + 1e-4F);
        auto& sums = d_sums[dsp::wrap(index, 2)];
        for (std::size_t k = 0; k < sums.size(); ++k)
            sums[k] += weight * values[k] * std::conj(channel[k] * scrambling[k]);
    }
    return std::min(symbols, 2) * length(scrambling);
}

/// The channel comes from the S-SCH, since a neighbour may share the P-SCH.
void pair_detector::subtract(residual& rest,
                             const primary_track& track,
                             const detection& found)
{
    const sync_layout& layout = d_format.layouts[found.layout];
    const span<sample> samples = rest.writable();
    d_codec.tune(track.offset_hz / rate_hz);
    for (int index = d_channel.first(); index < d_channel.first() + d_channel.count();
         ++index) {
        const double position = track.at(index, -lead_of(layout));
        if (!d_codec.fits(position, samples.size()))
            continue;
        d_format.secondaries.word(
            track.primary, found.group, dsp::wrap(found.half + index, 2), d_word);
        const auto values = d_codec.read(samples, position);
        for (std::size_t k = 0; k < d_seen.size(); ++k)
            d_seen[k] = values[k] * std::conj(d_word[k]);
        smooth(d_seen, d_smooth);

        dsp::multiply(d_smooth, d_word.data(), d_seen.data());
        d_codec.add(d_seen, -1, position, layout.prefix, samples);
        dsp::multiply(d_smooth, d_format.primaries[track.primary].data(), d_seen.data());
        d_codec.add(d_seen, -1, track.at(index), layout.prefix, samples);
    }
}

} // namespace gr::cellsync::ofdm
