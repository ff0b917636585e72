// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/sch/sch_decoder.h"

#include "dsp/thresholds.h"
#include "support/limits.h"

#include <utility>

namespace gr::cellsync::gsm {

namespace {

constexpr std::size_t most_tracks = 32;
constexpr double track_life_s = 1;
constexpr double same_burst_samples = burst_bits / 2.0 * samples_per_bit;
constexpr double offset_memory = 0.8; // from one SCH to the next

// The SCH bursts alone keep a clock this good, and a worse one than that says nothing.
constexpr double settled_clock_ppm = 2;
constexpr double useful_clock_ppm = 25;

/// The first frame whose burst the dwell holds, and the one after the last.
interval frames_in(const dwell& input, const frame_clock& clock)
{
    return { clock.frame_from(input.global(-tail_bits * samples_per_bit)),
             clock.frame_from(input.global(length(input.samples) -
                                           (burst_bits - tail_bits) * samples_per_bit)) };
}

bool has_training(std::int64_t frame)
{
    return channel_of(frame) != logical_channel::fcch &&
           channel_of(frame) != logical_channel::sch;
}

/// Whether a clear burst lay too far from its place to be timed, and was as strong as one
/// that did not. A far path that takes over changes the level.
bool has_slipped(const std::vector<std::pair<std::int64_t, sch_reading>>& heard)
{
    constexpr double clear_snr = 10;
    constexpr double steady_ratio = 1.1;
    for (const auto& [frame, off] : heard)
        for (const auto& [other_frame, on] : heard)
            if (off.timing_weight == 0 && on.timing_weight > 0 &&
                on.power > clear_snr * on.noise && off.power < steady_ratio * on.power &&
                on.power < steady_ratio * off.power)
                return true;
    return false;
}

} // namespace

sch_decoder::sch_decoder(const config& settings) : d_config(settings)
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
}

void sch_decoder::process(const dwell& input,
                          span<const sync_candidate> in,
                          std::vector<found_cell>& out)
{
    for (auto each = d_tracks.begin(); each != d_tracks.end();)
        each = resume(input, *each) ? each + 1 : d_tracks.erase(each);
    for (const sync_candidate& candidate : in)
        acquire(input, candidate);

    for (const track& each : d_tracks)
        out.push_back(finding_of(input, each));
    std::stable_sort(out.begin(), out.end(), [](const auto& a, const auto& b) {
        return a.score > b.score;
    });
}

/// Returns whether the track is worth keeping. If not, the FCCH finds the cell again.
bool sch_decoder::resume(const dwell& input, track& followed)
{
    const double unheard_s = std::abs(input.local(followed.last_heard)) / rate_hz;
    const double doubt_bits = unheard_s * bit_rate_hz * followed.clock.error_ppm() * 1e-6;
    if (unheard_s > track_life_s || doubt_bits > channel::most_lag)
        return false;
    const std::int64_t first_frame = frames_in(input, followed.clock).begin;
    followed.heard.clear();
    followed.clock.age(first_frame);
    follow(input, followed, first_frame);

    // Bursts that decode, but not where they were expected, have left the clock behind.
    return followed.heard.empty() ||
           std::any_of(followed.heard.begin(),
                       followed.heard.end(),
                       [](const auto& each) { return each.second.timing_weight > 0; });
}

void sch_decoder::acquire(const dwell& input, const sync_candidate& candidate)
{
    // The reader checks the rest.
    const double position = candidate.position + frame_samples;
    if (!(std::abs(input.local(position)) < length(input.samples)) ||
        !(std::abs(candidate.offset_hz) < rate_hz / 2))
        return;
    for (const track& each : d_tracks)
        for (const auto& [frame, reading] : each.heard)
            if (same_carrier(each.offset_hz, candidate.offset_hz) &&
                std::abs(reading.position - position) < same_burst_samples)
                return;
    const auto reading = input.memory.get<sch_reader>().acquire(input, candidate);
    if (!reading)
        return;

    const auto [bsic, frame] = reading->message;
    track fresh{ bsic,
                 { frame, reading->position, d_config.max_clock_ppm },
                 reading->offset_hz };
    const auto same =
        std::find_if(d_tracks.begin(), d_tracks.end(), [&](const track& each) {
            const std::int64_t own =
                each.clock.frame_from(reading->position - same_burst_samples);
            return each.key().matches(fresh.key()) &&
                   frame_number_of(own) == reading->message.frame_number;
        });
    if (same != d_tracks.end()) { // its timing has jumped, or its frequency
        if (!same->heard.empty())
            return;
        d_tracks.erase(same);
    }
    if (d_tracks.size() == most_tracks)
        return;

    take(input, fresh, frame, *reading);
    follow(input, fresh, frame);
    fresh.is_proven = fresh.is_proven || is_borne_out(input, fresh, candidate.has_tone);
    d_tracks.push_back(std::move(fresh));
}

/// Outwards, so that the clock is known by the time that it matters.
void sch_decoder::follow(const dwell& input, track& followed, std::int64_t from_frame)
{
    const interval frames = frames_in(input, followed.clock);
    const bool first_is_read = !followed.heard.empty();
    for (std::int64_t apart = first_is_read ? 1 : 0; apart <= frames.size(); ++apart) {
        if (from_frame + apart < frames.end)
            visit(input, followed, from_frame + apart);
        if (apart > 0 && from_frame - apart >= frames.begin)
            visit(input, followed, from_frame - apart);
    }
    followed.first_new_frame = frames.end;
}

void sch_decoder::visit(const dwell& input, track& followed, std::int64_t frame)
{
    auto& reader = input.memory.get<sch_reader>();
    const double position = followed.clock.position_of(frame);
    if (channel_of(frame) == logical_channel::sch) {
        const auto reading = reader.read(input, position, followed.offset_hz);
        if (reading &&
            reading->message == sch_message{ followed.bsic, frame_number_of(frame) })
            take(input, followed, frame, *reading);
    } else if (has_training(frame) && frame >= followed.first_new_frame &&
               (followed.clock.error_ppm() > settled_clock_ppm ||
                followed.first_new_frame == -hyperframe)) {
        followed.clock.add(
            frame, reader.time_other(input, position, followed.offset_hz, followed.bsic));
    }
}

void sch_decoder::take(const dwell& input,
                       track& followed,
                       std::int64_t frame,
                       const sch_reading& reading)
{
    followed.heard.emplace_back(frame, reading);
    d_metric.assign(reading.soft.begin(), reading.soft.end());
    if (frame < followed.first_new_frame)
        return;
    followed.last_heard = std::max(followed.last_heard, reading.position);
    followed.clock.add(
        frame,
        { reading.position,
          reading.timing_weight,
          input.input_power *
              (reading.power + reading.noise * burst_reader::noise_share) });
    followed.offset_weight = offset_memory * followed.offset_weight + reading.match;
    if (followed.offset_weight > 0)
        followed.offset_hz += (reading.offset_hz - followed.offset_hz) * reading.match /
                              followed.offset_weight;
    if (++followed.bursts_decoded > 1 ||
        reading.margin > -std::log(d_config.false_alarm_probability))
        followed.is_proven = true;
}

/// Noise has every word to choose from.
double sch_decoder::least_match(const sch_reading& reading) const
{
    return dsp::power_sum_threshold(
        reading.taps, std::ldexp(d_config.false_alarm_probability, -sch::message_bits));
}

bool sch_decoder::is_borne_out(const dwell& input,
                               const track& followed,
                               bool has_tone) const
{
    const sch_reading& reading = followed.heard.front().second;
    if (reading.match < least_match(reading))
        return false;
    const interval frames = frames_in(input, followed.clock);
    std::array<float, colour_codes> scores{};
    for (std::int64_t frame = frames.begin; frame < frames.end; ++frame) {
        if (channel_of(frame) == logical_channel::sch &&
            frame != followed.heard.front().first)
            return false; // that one should have agreed
        if (has_training(frame))
            input.memory.get<sch_reader>().score_trainings(
                input, followed.clock.position_of(frame), followed.offset_hz, scores);
    }

    // Timeslot 0 uses the training sequence that the BCC names: TS 45.002 5.2.3.
    constexpr float clear_lead = 7; // a likelihood ratio of 1000
    const float own = std::exchange(scores[followed.bsic % colour_codes], 0);
    const float lead = own - scores[dsp::index_of_max(scores)];
    return lead > (has_tone ? -clear_lead : clear_lead);
}

found_cell sch_decoder::finding_of(const dwell& input, const track& followed) const
{
    // Samples may have been lost, so the frame is one that was heard.
    std::int64_t frame = frames_in(input, followed.clock).end - 1;
    found_cell found;
    double power = 0;
    double noise = 0;
    for (const auto& [heard_frame, reading] : followed.heard) {
        frame = std::min(frame, heard_frame);
        power += reading.power;
        noise += reading.noise;
        found.score = std::max(found.score, reading.match / least_match(reading));
    }
    found.bsic = followed.bsic;
    found.frame_number = frame_number_of(frame);
    found.position = followed.clock.position_of(frame);
    found.offset_hz = followed.offset_hz;
    // The limit of the search is no measurement.
    if (followed.clock.error_ppm() <
        std::clamp(d_config.max_clock_ppm / 2, settled_clock_ppm, useful_clock_ppm)) {
        found.clock_ppm = followed.clock.ppm();
        found.clock_error_ppm = followed.clock.error_ppm();
    }
    found.firm = followed.is_proven && !followed.heard.empty();
    if (!found.firm)
        return found;

    found.score = std::max(found.score, 1.0);
    found.timing_jumps =
        followed.clock.jumps_from(frames_in(input, followed.clock).begin) ||
        has_slipped(followed.heard);
    found.lasts_dwell = followed.heard.size() > 1;
    cell& record = found.record.emplace();
    record.standard = "gsm";
    record.id = found.bsic;
    record.group = found.bsic / colour_codes;
    record.status = status_decoded;
    record.frame_number = found.frame_number;
    record.power_dbfs = dsp::to_db(input.input_power * power / length(followed.heard));
    record.snr_db = dsp::to_db(power / noise);
    return found;
}

} // namespace gr::cellsync::gsm
