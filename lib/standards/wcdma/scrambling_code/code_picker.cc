// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling_code/code_picker.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "standards/wcdma/receiver/pilot_series.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::wcdma {

code_picker::code_picker(const config& settings)
    : d_config(settings), d_vote(settings.votes)
{
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    require_range("frames", settings.frames, 1, dwell_frames);
    require_range("votes", settings.votes, 1, settings.frames);
}

void code_picker::add(
    const chip_stream& stream, int group, int frame_start, symbol_run frame, int sense)
{
    for (int index = 0; index < codes_per_group; ++index) {
        const auto pilots = d_despreader.pilots_of(
            stream, { group * codes_per_group + index, frame_start }, frame);
        d_frame_powers[sense * codes_per_group + index] = dsp::energy(pilots);
        d_noises[sense * codes_per_group + index] +=
            noise_from_differences(pilots) * static_cast<float>(frame.count);
    }
}

template <class Correlate>
std::optional<code_picker::decision>
code_picker::run(int group, int senses, symbol_run all, const Correlate& correlate)
{
    const int codes = senses * codes_per_group;
    const int size = std::min(all.count, frame_symbols);
    const auto decided = [&](int index, bool firm) {
        return decision{ group * codes_per_group + index % codes_per_group,
                         index >= codes_per_group,
                         firm };
    };
    per_code powers{};
    d_frame_powers = d_noises = d_scores = {};
    d_vote.reset();
    if (size < slot_symbols)
        return std::nullopt;

    const int frames = std::min(d_config.frames, (all.count + slot_symbols) / size);
    for (int frame = 0; frame < frames; ++frame) {
        correlate(all.piece(frame, frames, size));
        d_vote.cast(dsp::index_of_max(d_frame_powers));
        std::transform(powers.begin(),
                       powers.end(),
                       d_frame_powers.begin(),
                       powers.begin(),
                       std::plus<>());
        const int best = dsp::index_of_max(powers);

        // The best code's own pilot may be turning, so the others measure the noise.
        const float noise =
            (dsp::sum(d_noises) - d_noises[best]) / static_cast<float>(codes - 1);
        if (!(noise > 0)) {
            d_vote.reset();
            continue;
        }
        // The error of that measure widens the threshold. More frames do not narrow it,
        // because
        // other cells' pilots leak the same into each; the vote finds what lies under it.
        const double terms = size / (1 + 1.5 / (codes - 1));
        const double threshold =
            noise / terms *
            dsp::power_sum_threshold(terms,
                                     d_config.false_alarm_probability / (codes * frames));
        for (int index = 0; index < codes; ++index)
            d_scores[index] = static_cast<float>(powers[index] / threshold);
        if (d_scores[best] >= 1)
            return decided(best, true);
    }
    if (const auto voted = d_vote.winner())
        return decided(*voted, false);
    return std::nullopt;
}

std::optional<code_picker::decision>
code_picker::decide(const chip_stream& stream, int group, int frame_start)
{
    return run(group,
               1,
               whole_symbols(stream.samples(), frame_start),
               [&](symbol_run frame) { add(stream, group, frame_start, frame, 0); });
}

std::optional<code_picker::decision> code_picker::decide(span<const sample> in,
                                                         const carrier_tuning& tuning,
                                                         int group,
                                                         double frame_start)
{
    return run(group,
               2,
               whole_symbols(length(in), dsp::round_to_int(frame_start)),
               [&](symbol_run frame) {
                   const int skipped = frame.first * symbol_samples;
                   d_one_frame.tune(tuning);
                   d_one_frame.load(
                       in, frame_start + skipped * tuning.stretch(), frame.count);
                   add(d_one_frame, group, -skipped, frame, 0);
                   d_one_frame.conjugate();
                   add(d_one_frame, group, -skipped, frame, 1);
               });
}

} // namespace gr::cellsync::wcdma
