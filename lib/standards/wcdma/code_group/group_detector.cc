// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/code_group/group_detector.h"

#include "dsp/hadamard.h"
#include "dsp/thresholds.h"
#include "dsp/vector_rows.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::wcdma {

namespace {

constexpr int hypotheses = code_groups * frame_slots;

/// Each piece of a symbol against the inner sequence, whole and with its second half
/// negated: in that alone the primary and the secondary one differ.
struct piece_correlator {
    template <class Row>
    CELLSYNC_INLINE static void
    run(planar<const float> chips, sample* primary, sample* secondary)
    {
        using dsp::load;
        for (std::ptrdiff_t piece = 0; piece < code_pieces; ++piece) {
            Row sums[4] = {}; // NOLINT: the two parts of either half
            for (std::ptrdiff_t chip = 0; chip < piece_chips; chip += dsp::width<Row>) {
                const Row signs = load<Row>(&primary_inner[chip]);
                Row* const sum = &sums[2 * chip / piece_chips * 2];
                sum[0] += signs * load<Row>(chips.re + piece * piece_chips + chip);
                sum[1] += signs * load<Row>(chips.im + piece * piece_chips + chip);
            }
            const auto halves = dsp::totals_of<Row>(sums[0], sums[1], sums[2], sums[3]);
            primary[piece] = { halves[0] + halves[2], halves[1] + halves[3] };
            secondary[piece] = { halves[0] - halves[2], halves[1] - halves[3] };
        }
    }
};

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
    std::array<sample, code_pieces> pieces;
    std::array<sample, code_pieces> secondary;
    dsp::run_on_lanes<piece_correlator>(std::min(dsp::cpu_lanes(), piece_chips / 2),
                                        chips,
                                        pieces.data(),
                                        secondary.data());
    sample primary = 0;
    for (int piece = 0; piece < code_pieces; ++piece) {
        primary += primary_outer[piece] * pieces[piece];
        secondary[piece] *= secondary_envelope[piece];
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
    static const auto codes = [] {
        std::array<std::array<std::uint8_t, frame_slots>, code_groups> all{};
        for (int group = 0; group < code_groups; ++group)
            for (int slot = 0; slot < frame_slots; ++slot)
                all[group][slot] =
                    static_cast<std::uint8_t>(secondary_index(group, slot));
        return all;
    }();
    dsp::run_vectorised([&] {
        for (int group = 0; group < code_groups; ++group) {
            std::array<float, 16> shifts{};
#pragma GCC unroll 15
            for (int slot = 0; slot < frame_slots; ++slot) {
                const float* const row = &matches[codes[group][slot]][slot];
#pragma omp simd
                for (std::size_t shift = 0; shift < shifts.size(); ++shift)
                    shifts[shift] += row[shift];
            }
            std::copy_n(shifts.begin(),
                        frame_slots,
                        &d_matrix[std::size_t{ frame_slots } * group]);
        }
    });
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
