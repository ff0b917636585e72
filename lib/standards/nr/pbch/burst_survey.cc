// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/burst_survey.h"

#include "dsp/kernels.h"

#include <numeric>
#include <utility>

namespace gr::cellsync::nr {

namespace {

constexpr double path_reach = prefix_samples / 2.0; // beams and fading move the strongest
constexpr double widest_reach = 48;                 // beyond it, too little overlaps

/// The variance of a delay, times its score: 6 / (2 pi B)^2, with B in turns per sample.
constexpr double delay_variance = 0.173;
constexpr double least_timing_error = 0.03;

/// Whether the data fit too, as they do not when the frame number or the MIB is another.
bool data_agree(const block_format& format,
                const block_grid& seen,
                const block_grid& model)
{
    float along = 0;
    float expected = 0;
    for (const int place : format.data_places()) {
        along += (seen.values[place] * std::conj(model.values[place])).real();
        expected += dsp::power(model.values[place]);
    }
    return along > expected / 2;
}

} // namespace

burst_survey::burst_survey(block_reader& reader,
                           const survey_anchor& anchor,
                           double false_alarm_probability)
    : d_reader(&reader), d_anchor(anchor), d_probability(false_alarm_probability)
{
    if (const auto own = probe(0, anchor.index, anchor.pattern)) {
        d_anchor.place.position = own->place.position;
        correct_frequency();
    }
    follow_own_beam();
    add_other_beams();
    correct_frequency();
    for (heard_block& block : d_blocks) {
        block.pattern = d_anchor.pattern;
        block.place.offset_hz = d_anchor.place.offset_hz;
        block.place.step_turns = d_anchor.place.step_turns;
    }
}

double burst_survey::offset_error_hz() const
{
    return d_reader->spacing().spacing_hz() / std::sqrt(d_offset_weight);
}

void burst_survey::correct_frequency()
{
    const numerology& spacing = d_reader->spacing();
    d_anchor.place.step_turns += dsp::turns_of(std::exchange(d_two_steps, 0)) / 2;
    d_anchor.place.move_offset(d_leakage.offset() * spacing.spacing_hz(), spacing);
    d_offset_weight = std::exchange(d_leakage, {}).weight();
}

double
burst_survey::position_of(int half_frame, int index, const burst_pattern& pattern) const
{
    const numerology& spacing = d_reader->spacing();
    const double later_s = half_frame * half_frame_s +
                           spacing.time_s(pattern.first_symbol(index)) -
                           spacing.time_s(pattern.first_symbol(d_anchor.index));
    return d_anchor.place.position + later_s * spacing.rate_hz() * d_anchor.place.stretch;
}

std::optional<heard_block>
burst_survey::probe(int half_frame, int index, const burst_pattern& pattern)
{
    heard_block block{ { d_anchor.format,
                         d_anchor.fields.later(half_frame),
                         pattern,
                         index,
                         d_anchor.place },
                       half_frame };
    block.place.position = position_of(half_frame, index, pattern);
    if (!holds_block(block.place.position, length(d_reader->input().samples)))
        return std::nullopt;
    const double drift = 1e-6 * d_anchor.clock_doubt_ppm *
                         std::abs(block.place.position - d_anchor.place.position);
    const double reach = std::min(path_reach + drift, widest_reach);
    const double threshold = std::log(2 * reach / d_probability);

    block_grid model = block.sent();
    received_block seen;
    const auto channel_within = [&](double within) {
        seen = d_reader->read(block.place);
        d_reader->fit().add(seen.grid, model, seen.heard);
        const block_channel fitted = d_reader->fit().solve({ 0, within, threshold });
        block.place.position += fitted.delay;
        return fitted;
    };
    block_channel channel = channel_within(reach);
    if (channel.score >= threshold &&
        std::abs(channel.delay) > 2) // partly outside the window
        channel = channel_within(1);
    if (channel.score < threshold)
        return std::nullopt;
    apply_channel(channel, seen.heard, model);
    if (!data_agree(*block.format, seen.grid, model))
        return std::nullopt;

    add_leakage(seen.grid, model, channel.noise, d_leakage);
    const auto turn_of = [&](int symbol) {
        return dsp::correlate(seen.grid.symbol(symbol), model.symbol(symbol).data()) /
               static_cast<float>(channel.noise);
    };
    d_two_steps += turn_of(3) * std::conj(turn_of(1));

    const int low = std::max(sync_first, seen.heard.begin);
    const int count =
        std::max(1, std::min(sync_first + sync_length, seen.heard.end) - low);
    block.rsrp = dsp::energy({ &model.symbol(sss_symbol)[low], std::size_t(count) }) /
                 float(count);
    block.noise = channel.noise + seen.subtracted;
    block.rssi = seen.power;
    block.score = channel.score / threshold;
    block.timing_error =
        std::sqrt(delay_variance / channel.score + std::pow(channel.spread / 2, 2) +
                  std::pow(least_timing_error, 2));
    return block;
}

/// In the second half of a frame, its DM-RS shows how many candidates there are.
std::optional<heard_block> burst_survey::probe_own_beam(int half_frame)
{
    auto block = probe(half_frame, d_anchor.index, d_anchor.pattern);
    if (!block || d_anchor.knows_candidates || block->fields.get(mib::half_frame) == 0)
        return block;
    const burst_pattern other{ d_anchor.pattern.is_case_b,
                               12 - d_anchor.pattern.candidates };
    if (const auto again = probe(half_frame, d_anchor.index, other);
        again && again->score > block->score)
        block = again;
    d_anchor.pattern = block->pattern;
    d_anchor.knows_candidates = true;
    return block;
}

/// From the nearest burst outwards, so that each narrows the drift for the next.
void burst_survey::follow_own_beam()
{
    const double half_frame = half_frame_s * d_reader->spacing().rate_hz();
    const int count = length(d_reader->input().samples);
    const auto half_frames_to = [&](double position) {
        return static_cast<int>(
            std::floor((position - d_anchor.place.position) / half_frame));
    };
    std::vector<int> order(half_frames_to(count) + 2 - half_frames_to(0));
    std::iota(order.begin(), order.end(), half_frames_to(0));
    std::stable_sort(order.begin(), order.end(), [](int a, int b) {
        return std::abs(a) < std::abs(b);
    });

    for (const int each : order) {
        const auto block = probe_own_beam(each);
        if (block ||
            !holds_block(position_of(each, d_anchor.index, d_anchor.pattern), count))
            d_bursts.push_back(each);
        if (!block)
            continue;
        d_blocks.push_back(*block);
        const double apart = each * half_frame;
        if (const double doubt_ppm =
                1e6 * (1 + 4 * block->timing_error) / std::abs(apart);
            doubt_ppm < d_anchor.clock_doubt_ppm) {
            d_anchor.clock_doubt_ppm = doubt_ppm;
            d_anchor.place.stretch =
                (block->place.position - d_anchor.place.position) / apart;
        }
    }
}

std::vector<heard_block> burst_survey::other_beams(const burst_pattern& pattern,
                                                   bool where_cases_differ)
{
    const burst_pattern other_case{ !pattern.is_case_b, pattern.candidates };
    const auto distance = [&](const burst_pattern& each, int index) {
        return each.first_symbol(index) - each.first_symbol(d_anchor.index);
    };
    std::vector<heard_block> found;
    for (int index = 0;
         index < (d_anchor.knows_candidates ? pattern.candidates : most_beams);
         ++index) {
        if (index == d_anchor.index ||
            where_cases_differ !=
                (distance(pattern, index) != distance(other_case, index)))
            continue;
        for (const int half_frame : d_bursts)
            if (const auto block =
                    probe(half_frame,
                          index,
                          { pattern.is_case_b, index < 4 ? pattern.candidates : 8 }))
                found.push_back(*block);
    }
    return found;
}

void burst_survey::add_other_beams()
{
    burst_pattern& pattern = d_anchor.pattern;
    auto found = other_beams(pattern, true);
    if (found.empty() && !d_anchor.knows_case) {
        found = other_beams({ !pattern.is_case_b, pattern.candidates }, true);
        pattern.is_case_b = pattern.is_case_b == found.empty();
    }
    d_anchor.knows_case = d_anchor.knows_case || !found.empty();
    for (const auto& each : { found, other_beams(pattern, false) })
        d_blocks.insert(d_blocks.end(), each.begin(), each.end());
    if (std::any_of(d_blocks.begin(), d_blocks.end(), [](const heard_block& each) {
            return each.index >= 4;
        })) {
        pattern.candidates = 8;
        d_anchor.knows_candidates = true;
    }
}

} // namespace gr::cellsync::nr
