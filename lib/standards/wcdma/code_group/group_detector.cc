// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/code_group/group_detector.h"

#include "dsp/hadamard.h"
#include "dsp/thresholds.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::wcdma {

namespace {

constexpr int hypotheses = code_groups * frame_slots;

} // namespace

group_detector::group_detector(const config& settings)
    : d_config(settings),
      d_vote(require_range("votes", settings.votes, 1, dwell_frames)),
      d_matrix(hypotheses)
{
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    require_probability("tentative_probability", settings.tentative_probability);
}

void group_detector::read_slot(planar<const float> chips, int slot, input_matrix& matches)
{
    // The two inner sequences differ only in the sign of their second halves.
    sample primary = 0;
    std::array<sample, code_pieces> secondary;
    for (int piece = 0; piece < code_pieces; ++piece) {
        std::array<sample, 2> halves{};
#pragma GCC unroll 16
        for (int chip = 0; chip < piece_chips; ++chip) {
            const int at = piece * piece_chips + chip;
            halves[2 * chip / piece_chips] +=
                primary_inner[chip] * sample(chips.re[at], chips.im[at]);
        }
        primary += primary_outer[piece] * (halves[0] + halves[1]);
        secondary[piece] = secondary_envelope[piece] * (halves[0] - halves[1]);
    }
    dsp::hadamard_transform(secondary);

    // The primary code is the phase reference, and a noisy slot counts for less.
    float energy = dsp::power(primary);
    for (const sample value : secondary)
        energy += dsp::power(value);
    for (int code = 0; std::isnormal(energy) && code < secondary_codes; ++code)
        matches[code][slot] = matches[code][slot + frame_slots] =
            (secondary[code] * std::conj(primary)).real() / energy;
}

/// Noise that is not white, and sidelobes of the primary code, favour the same codes in
/// every slot.
void group_detector::remove_means(input_matrix& matches)
{
    for (auto& row : matches) {
        const float mean =
            std::accumulate(row.begin(), row.begin() + frame_slots, 0.0F) / frame_slots;
        for (float& match : row)
            match -= mean;
    }
}

int group_detector::correlate(const input_matrix& matches)
{
    for (int group = 0; group < code_groups; ++group) {
        std::array<float, 16> shifts{};
        for (int slot = 0; slot < frame_slots; ++slot) {
            const float* const row = &matches[secondary_index(group, slot)][slot];
#pragma omp simd
            for (std::size_t shift = 0; shift < shifts.size(); ++shift)
                shifts[shift] += row[shift];
        }
        std::copy_n(
            shifts.begin(), frame_slots, &d_matrix[std::size_t{ frame_slots } * group]);
    }
    return dsp::index_of_max(d_matrix);
}

std::optional<group_detector::decision>
group_detector::detect(int slots, const slot_reader& chips_of)
{
    const int frames = (slots + frame_slots - 1) / frame_slots;
    if (frames < 1)
        return std::nullopt;
    const double threshold =
        dsp::normal_threshold(d_config.false_alarm_probability / (hypotheses * frames));
    const auto decided = [&](int index, bool firm) {
        return decision{
            index / frame_slots, index % frame_slots, d_matrix[index], firm
        };
    };

    input_matrix total{};
    int best = 0;
    d_vote.reset();
    for (int first = 0; first < slots; first += frame_slots) {
        input_matrix matches{};
        for (int slot = first; slot < std::min(slots, first + frame_slots); ++slot)
            read_slot(chips_of(slot), slot - first, matches);
        if (first + frame_slots <= slots)
            remove_means(matches);
        if (const int own = correlate(matches); d_matrix[own] > 0)
            d_vote.cast(own);

        // The noise is measured after the frames are summed, so what repeats counts in
        // full.
        double variance = 0;
        for (int code = 0; code < secondary_codes; ++code)
            for (int slot = 0; slot < frame_slots; ++slot) {
                float& sum = total[code][slot];
                total[code][slot + frame_slots] = sum += matches[code][slot];
                variance += sum * sum / secondary_codes;
            }
        best = correlate(total);
        const auto scale =
            static_cast<float>(variance > 0 ? 1 / (std::sqrt(variance) * threshold) : 0);
        for (float& value : d_matrix)
            value *= scale;
        if (d_matrix[best] >= 1)
            return decided(best, true);
    }

    if (d_matrix[best] * threshold >=
        dsp::normal_threshold(d_config.tentative_probability / hypotheses))
        return decided(best, false);
    if (const auto voted = d_vote.winner())
        return decided(*voted, false);
    return std::nullopt;
}

} // namespace gr::cellsync::wcdma
