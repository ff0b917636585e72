// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/bch/bch_decoder.h"

#include "core/old_cells.h"
#include "dsp/kernels.h"
#include "standards/tdscdma/multiframe/trellis.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::tdscdma {

bch_decoder::bch_decoder(const config& settings)
    : d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability))
{
}

void bch_decoder::process(const dwell& input,
                          span<const tracked_cell> in,
                          std::vector<tracked_cell>& out)
{
    forget_old_cells(d_cells, input.global(0), rate_hz);
    residual rest(input);
    for (int index = 0; index < length(in); ++index) {
        tracked_cell& found = out.emplace_back(in[index]);
        if (!found.is_valid())
            continue;
        if (found.record->sequence)
            read_cell(input, rest.samples(), found);
        d_pilots.clear_away(input, in, index, rest);
    }
}

void bch_decoder::read_cell(const dwell& input,
                            span<const sample> samples,
                            tracked_cell& found)
{
    const cell_track track = track_of(found, input);
    if (track.subframes < subframes_per_multiframe)
        return;
    d_rake.read(samples, track, found);
    d_burst.read(samples, track);
    std::vector<int> states_passed;
    if (length(found.phases) == track.subframes)
        states_passed = best_path(found.phases).states_passed;

    const auto earlier = find_cell(d_cells, found.key());
    known_cell& known = earlier != d_cells.end() ? *earlier : d_cells.emplace_back();
    known.sighted = found.key();
    const int numbered =
        dsp::round_to_int((input.local(found.position) - track.start) / track.period());
    for (int first = dsp::wrap(numbered, subframes_per_multiframe);
         first + subframes_per_multiframe <= track.subframes;
         first += subframes_per_multiframe) {
        // One value alone is too little to rule a block out by.
        if (first > 1 && !states_passed.empty() &&
            sequence_of(states_passed[first - 1]) != 0)
            continue;
        combine_paths(first);
        bool decoded = decode(found.id, known.speaks.value_or(dialect{}));
        if (decoded && !known.speaks)
            known.speaks = dialect{};
        if (!known.speaks && first > 1 && input.begin >= known.next_trial) {
            decoded = decode_any(found.id, known);
            known.next_trial = input.begin + static_cast<std::int64_t>(rate_hz);
        }
        if (!decoded || !known.information.read(d_block))
            continue;
        found.record->status = status_decoded;
        found.record->sfn =
            dsp::wrap(utra::block_sfn(d_block) + (numbered - first) / subframes_per_frame,
                      utra::sfn_period);
    }
    if (found.record->sfn)
        known.information.fill(*found.record);
}

void bch_decoder::combine_paths(int first_subframe)
{
    int subframe = first_subframe;
    for (buffer<sample>& chips : d_chips) {
        chips.assign(burst_field.chips, 0);
        for (const rake::finger& path : d_rake.fingers())
            dsp::add_scaled(d_burst.chips(subframe, path.lag),
                            path.weight *
                                std::conj(d_rake.midamble_gain(subframe, path.lag)),
                            chips.data());
        ++subframe;
    }
}

bool bch_decoder::decode(int id, const dialect& guess)
{
    d_soft.clear();
    for (const buffer<sample>& chips : d_chips)
        for (int code = 0; code < pccpch_codes; ++code) {
            const symbol_chips spreading = spreading_code(id, code, guess.scrambling);
            const sample back =
                quarter_turns(-code_multipliers[code] - guess.extra_quarter_turns[code]);
            for (int symbol = 0; symbol < symbols_per_burst; ++symbol) {
                const sample bits =
                    soft_bits(back * dsp::correlate({ &chips[symbol_start(symbol)],
                                                      spreading.size() },
                                                    spreading.data()));
                d_soft.push_back(bits.real());
                d_soft.push_back(bits.imag());
            }
        }
    if (!d_bch.decode(d_soft, d_block) ||
        d_bch.chance_of_fit(d_soft, d_block) > d_false_alarm_probability)
        return false;

    const double rms =
        std::sqrt(std::inner_product(d_soft.begin(), d_soft.end(), d_soft.begin(), 0.0) /
                  length(d_soft));
    d_metric.clear();
    for (const float value : d_soft)
        d_metric.push_back(static_cast<float>(value / rms));
    return true;
}

bool bch_decoder::decode_any(int id, known_cell& known)
{
    for (const rotation scrambling : { rotation::forward, rotation::backward })
        for (int turns = 0; turns < 4 * 4; ++turns) {
            const dialect guess{ scrambling, { turns % 4, turns / 4 } };
            if (decode(id, guess)) {
                known.speaks = guess;
                return true;
            }
        }
    return false;
}

} // namespace gr::cellsync::tdscdma
