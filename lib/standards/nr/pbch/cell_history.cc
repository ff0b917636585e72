// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/cell_history.h"

#include "standards/nr/bands.h"

#include <numeric>

namespace gr::cellsync::nr {

namespace {

constexpr double memory_share = 0.97; // of a mean's weight, from one sighting to the next
constexpr double beam_life_s = 2;
constexpr double carrier_clock_error_ppm = 0.1;
constexpr double wander_ppm = 2;

// A weaker beam misses bursts, so that its period must be seen more often.
constexpr double reliable_score = 3;
constexpr int intervals_of_a_weak_beam = 3;

template <class Value>
double mean_of(span<const heard_block> blocks, Value heard_block::*member)
{
    double sum = 0;
    for (const heard_block& block : blocks)
        sum += block.*member;
    return sum / length(blocks);
}

/// In the order of time.
std::vector<heard_block> blocks_of_beam(span<const heard_block> blocks, int index)
{
    std::vector<heard_block> own;
    std::copy_if(blocks.begin(),
                 blocks.end(),
                 std::back_inserter(own),
                 [&](const heard_block& each) { return each.index == index; });
    std::sort(own.begin(), own.end(), [](const heard_block& a, const heard_block& b) {
        return a.half_frame < b.half_frame;
    });
    return own;
}

} // namespace

void cell_history::running_mean::add(const estimate& latest)
{
    const double added = std::pow(latest.error, -2);
    weight = memory_share * weight + added;
    value += (latest.value - value) * added / weight;
}

cell_history::cell_history(int pci, const numerology& spacing, double max_clock_ppm)
    : d_format(pci), d_spacing(spacing), d_max_clock_ppm(max_clock_ppm)
{
}

double cell_history::unseen_s(const dwell& input) const
{
    return -input.local(d_last.place.position) / d_spacing.rate_hz();
}

double cell_history::burst_start(const known_block& block) const
{
    return block.place.position -
           d_spacing.time_s(block.pattern.first_symbol(block.index)) *
               d_spacing.rate_hz() * block.place.stretch;
}

bool cell_history::has_timing_of(const known_block& block, const dwell& input) const
{
    const double apart_s = (input.global(burst_start(block)) - burst_start(d_last)) /
                           d_spacing.rate_hz() / d_last.place.stretch;
    const int halves =
        block.fields.get(mib::half_frame) - d_last.fields.get(mib::half_frame);
    return same_timing(apart_s - halves * half_frame_s, apart_s);
}

survey_anchor cell_history::anchor(const dwell& input) const
{
    survey_anchor latest = d_last;
    latest.place.position = input.local(latest.place.position);
    return latest;
}

void cell_history::inform(survey_anchor& fresh) const
{
    fresh.format = &d_format;
    if (d_is_new)
        return;
    fresh.place.stretch = d_last.place.stretch;
    fresh.clock_doubt_ppm = d_last.clock_doubt_ppm;
    fresh.pattern.is_case_b = d_last.pattern.is_case_b;
    fresh.knows_case = d_last.knows_case;
    if (!fresh.knows_candidates) {
        fresh.pattern.candidates = d_last.pattern.candidates;
        fresh.knows_candidates = d_last.knows_candidates;
    }
}

void cell_history::measure_period(span<const heard_block> own, const dwell& input)
{
    const double half_frame = half_frame_s * d_spacing.rate_hz() * own[0].place.stretch;
    double before = d_is_new ? burst_start(own[0]) : input.local(burst_start(d_last));
    for (const heard_block& block : own) {
        const auto interval =
            static_cast<int>(std::lround((burst_start(block) - before) / half_frame));
        if (interval <= 0)
            continue;
        if (interval % d_period != 0)
            d_single_intervals = 0;
        d_period = std::gcd(d_period, interval);
        if (interval == d_period && d_single_intervals < intervals_of_a_weak_beam)
            d_single_intervals +=
                block.score >= reliable_score ? intervals_of_a_weak_beam : 1;
        before = burst_start(block);
    }
}

/// The step of the phase is measured far better than the offset, and only their sum
/// moves. So whatever is known of the rotation improves the offset.
void cell_history::settle_frequency(const burst_survey& survey,
                                    const std::optional<measured_drift>& drift,
                                    const dwell& input,
                                    found_cell& found)
{
    const block_place& place = survey.anchor().place;
    const double symbol_rate_hz = 1 / d_spacing.symbol_s();
    const auto beyond = [&](double rotation_hz) {
        return dsp::wrap_centred(place.step_turns * symbol_rate_hz - rotation_hz,
                                 symbol_rate_hz);
    };
    d_rotation_hz.add(
        { d_rotation_hz.value + beyond(d_rotation_hz.value), survey.offset_error_hz() });
    found.rotation_hz = d_rotation_hz.value;
    found.offset_hz = place.offset_hz + beyond(found.rotation_hz);
    if (!input.center_hz)
        return;

    carrier_evidence seen{ *input.center_hz + found.offset_hz,
                           d_max_clock_ppm,
                           {},
                           d_rotation_hz.as_estimate() };
    const bool rests_on_drift = d_clock_ppm.weight == 0 && drift;
    if (rests_on_drift)
        seen.clock_ppm = drift->ppm;
    else if (d_clock_ppm.weight > 0)
        seen.clock_ppm = d_clock_ppm.as_estimate();
    else if (input.expected_clock_ppm)
        seen.clock_ppm = { *input.expected_clock_ppm, wander_ppm };
    seen.is_clock_proven = seen.clock_ppm && !rests_on_drift;
    seen.input_rate_hz = input.input_rate_hz;
    const auto chosen = seen.seen_hz > 0 ? choose_carrier(seen, d_spacing) : std::nullopt;
    if (!chosen)
        return;
    found.record->frequency_hz = chosen->frequency_hz;
    found.record->gscn = gscn_of(chosen->frequency_hz);
    if (chosen->fits_rotation) {
        found.rotation_hz = -chosen->frequency_hz;
        found.offset_hz = place.offset_hz + beyond(found.rotation_hz);
    }
    if (!chosen->fits_drift)
        return;
    // An alias may fit less than this, and only the drift itself can then expose it.
    if (chosen->fits_rotation && found.record->gscn) {
        const double seen_hz = *input.center_hz + found.offset_hz + chosen->folded_hz;
        found.clock_ppm = (chosen->frequency_hz / seen_hz - 1) * 1e6;
        found.clock_error_ppm = carrier_clock_error_ppm;
    } else if (rests_on_drift) {
        found.clock_error_ppm = drift->ppm.error;
    }
}

void cell_history::add_beams(span<const heard_block> blocks,
                             const dwell& input,
                             cell& record)
{
    std::vector<int> heard;
    for (int index = 0; index < most_beams; ++index) {
        beam& each = d_beams[index];
        if (const auto own = blocks_of_beam(blocks, index); !own.empty()) {
            each.rsrp.add({ mean_of(own, &heard_block::rsrp) * input.input_power,
                            1 / std::sqrt(length(own)) });
            each.seen_at = input.global(0);
        } else if (-input.local(each.seen_at) > beam_life_s * d_spacing.rate_hz()) {
            each = {};
        }
        if (each.rsrp.weight > 0)
            heard.push_back(index);
    }
    std::stable_sort(heard.begin(), heard.end(), [&](int a, int b) {
        return d_beams[a].rsrp.value > d_beams[b].rsrp.value;
    });
    record.beams = heard;
    record.beam_rsrp_dbfs.emplace();
    for (const int index : heard)
        record.beam_rsrp_dbfs->push_back(dsp::to_db(d_beams[index].rsrp.value));
}

found_cell cell_history::add(const burst_survey& survey, const dwell& input)
{
    found_cell found;
    found.pci = d_format.pci();
    cell& record = found.record.emplace();
    add_beams(survey.blocks(), input, record);
    std::vector<heard_block> own; // of the best beam in this dwell
    for (auto index = record.beams->begin(); own.empty(); ++index)
        own = blocks_of_beam(survey.blocks(), *index);

    const auto drift = d_line.add(own, input, d_spacing.rate_hz());
    if (drift && drift->is_proven) {
        d_clock_ppm.add(drift->ppm);
        found.clock_error_ppm = drift->ppm.error;
    }
    // Without an error, it guides the timing and is not reported.
    found.clock_ppm = d_clock_ppm.weight > 0 ? d_clock_ppm.value
                      : drift                ? drift->ppm.value
                                             : input.expected_clock_ppm.value_or(0);
    settle_frequency(survey, drift, input, found);
    for (heard_block& block : own)
        block.place.stretch = found.stretch();
    if (!input.is_glance) // it says nothing of the bursts before it
        measure_period(own, input);

    const heard_block& first = own.front();
    const double frame = frame_s * d_spacing.rate_hz() * found.stretch();
    const int half = first.fields.get(mib::half_frame);
    const double its_frame = burst_start(first) - half * frame / 2;
    const double start = first_frame_start(its_frame, frame);
    found.position = input.global(start);
    found.fields =
        first.fields.later(2 * std::lround((start - its_frame) / frame) - half);
    const double middle = length(input.samples) / 2.0;
    const burst_breaks breaks = breaks_in(own, input, d_spacing.rate_hz());
    found.timing_jumps = breaks.jumps || breaks.is_cut_off;
    found.lasts_dwell = !breaks.is_cut_off && first.place.position < middle &&
                        own.back().place.position > middle;
    found.score = mean_of(own, &heard_block::score);
    if (!survey.anchor().knows_case) {
        known_block otherwise = first;
        otherwise.pattern.is_case_b = !first.pattern.is_case_b;
        found.other_case_shift = burst_start(otherwise) - burst_start(first);
    }

    const double rsrp = mean_of(own, &heard_block::rsrp);
    record.standard = "nr";
    record.id = found.pci;
    record.group = found.pci / roots;
    record.status = status_decoded;
    record.sfn = found.fields.sfn();
    record.rsrp_dbfs = dsp::to_db(rsrp * input.input_power);
    record.power_dbfs = *record.rsrp_dbfs + dsp::to_db(block_subcarriers);
    record.rsrq_db =
        dsp::to_db(rsrp / (subcarriers_per_rb * mean_of(own, &heard_block::rssi)));
    record.snr_db = dsp::to_db(rsrp / mean_of(own, &heard_block::noise));
    record.scs_khz = d_spacing.scs_khz();
    record.k_ssb = found.fields.k_ssb();
    record.cell_barred = found.fields.get(mib::not_barred) == 0;
    if (d_single_intervals >= intervals_of_a_weak_beam)
        record.ssb_period_ms = 5 * d_period;

    d_is_new = false;
    d_last = survey.anchor();
    static_cast<known_block&>(d_last) = own.back();
    d_last.place.position = input.global(d_last.place.position);
    d_last.place.move_offset(found.offset_hz - d_last.place.offset_hz, d_spacing);
    d_last.clock_doubt_ppm = std::max(d_last.clock_doubt_ppm, wander_ppm);
    return found;
}

} // namespace gr::cellsync::nr
