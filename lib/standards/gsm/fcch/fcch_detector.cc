// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/fcch/fcch_detector.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "standards/gsm/fcch/training_search.h"
#include "standards/gsm/receiver/burst_reader.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::gsm {

namespace {

constexpr std::size_t most_tones = 24; // in a dwell; its four channels send up to twelve
constexpr int tone_rows = 3;           // that a burst reaches into
constexpr double thorough_period_s = 2;

// The highest of a dwell's noise is about 1.3 times the threshold.
constexpr double firm_score = 2;

CELLSYNC_VECTORISED float highest_product(const float* a, const float* b, int count)
{
    float highest = 0;
#pragma omp simd reduction(max : highest)
    for (int n = 0; n < count; ++n)
        highest = a[n] * b[n] > highest ? a[n] * b[n] : highest;
    return highest;
}

/// The power at a place over the level around it; 0 unless it is a peak.
float prominence(const spectrogram& powers, int row, int column)
{
    constexpr int skirt = 3;
    constexpr std::size_t side = 16;
    const float* const peak = powers.row(row) + column;
    float at_other_times = powers.sums()[column];
    int other_rows = powers.rows();
    for (int near = std::max(0, row - 1); near < std::min(powers.rows(), row + 2);
         ++near) {
        const float* const values = powers.row(near) + column;
        if (std::max({ values[-1], values[0], values[1] }) > *peak)
            return 0;
        at_other_times -= *values;
        --other_rows;
    }
    const float beside =
        dsp::sum({ peak - skirt - side + 1, side }) + dsp::sum({ peak + skirt, side });
    return *peak /
           std::max({ at_other_times / static_cast<float>(std::max(other_rows, 1)),
                      beside / (2 * side),
                      1e-6F * *peak });
}

/// Moves a candidate to the start and the frequency at which a whole burst sums highest.
void refine(const dwell& input, sync_candidate& tone)
{
    constexpr std::size_t block = 32;
    constexpr int burst_blocks = 20;
    constexpr int reach_blocks = 12;
    constexpr int steps = 4;
    constexpr double step_hz = spectrogram::column_hz / 6;

    std::array<sample, burst_blocks + 2 * reach_blocks> sums{};
    std::array<sample, sums.size() * block> still{};
    const int first =
        dsp::round_to_int(input.local(tone.position)) - reach_blocks * int{ block };
    shift_down(input.samples, first, tone.offset_hz + tone_hz, still);
    for (std::size_t index = 0; index < sums.size(); ++index)
        sums[index] = dsp::sum({ &still[index * block], block });

    std::array<std::array<float, 2 * reach_blocks + 1>, 2 * steps + 1> heights{};
    int best_step = 0;
    int best_start = 0;
    for (int step = 0; step < length(heights); ++step) {
        std::array<sample, sums.size()> turned{};
        dsp::rotate(sums, 0, (steps - step) * step_hz * block / rate_hz, turned.data());
        for (int start = 0; start < length(heights[step]); ++start) {
            const auto begin = turned.begin() + start;
            heights[step][start] =
                dsp::power(std::accumulate(begin, begin + burst_blocks, sample{}));
            if (heights[step][start] > heights[best_step][best_start])
                std::tie(best_step, best_start) = std::pair(step, start);
        }
    }
    const int middle = std::clamp(best_step, 1, 2 * steps - 1);
    tone.offset_hz += step_hz * (middle - steps +
                                 dsp::parabola_peak(heights[middle - 1][best_start],
                                                    heights[middle][best_start],
                                                    heights[middle + 1][best_start]));
    tone.position = input.global(first + best_start * int{ block });
}

/// The level of a carrier's middle, and the lower and higher of those at its borders.
struct hump {
    hump(const spectrogram& powers, double offset_hz)
        : middle(powers.level(offset_hz - 50e3, offset_hz + 50e3))
    {
        const float below = powers.level(offset_hz - 135e3, offset_hz - 105e3);
        const float above = powers.level(offset_hz + 105e3, offset_hz + 135e3);
        lower_border = std::min(below, above);
        higher_border = std::max(below, above);
    }

    float middle;
    float lower_border;
    float higher_border;
};

} // namespace

fcch_detector::fcch_detector(const config& settings)
    : d_reach_columns(
          1 + dsp::round_to_int(
                  require_range("max_offset_hz", settings.max_offset_hz, 0.0, reach_hz) /
                  spectrogram::column_hz)),
      d_threshold(
          dsp::power_sum_threshold(1,
                                   require_probability("false_alarm_probability",
                                                       settings.false_alarm_probability)))
{
}

void fcch_detector::process(const dwell& input, std::vector<sync_candidate>& out)
{
    auto& powers = input.memory.get<spectrogram>();
    powers.compute(input.samples);
    if (powers.rows() == 0)
        return;
    find_tones(input, powers, out);
    find_without_tones(input, powers, out);
}

void fcch_detector::find_tones(const dwell& input,
                               const spectrogram& powers,
                               std::vector<sync_candidate>& out)
{
    const int first = spectrogram::zero_column - d_reach_columns +
                      dsp::round_to_int(tone_hz / spectrogram::column_hz);
    const int columns = 2 * d_reach_columns + 1;

    // A tone is itself part of its column's sum.
    const auto share =
        static_cast<float>(d_threshold / (powers.rows() + tone_rows * d_threshold));
    std::array<float, spectrogram::size> gains{};
    for (int column = first; column < first + columns; ++column)
        gains[column] = 1 / (share * powers.sums()[column] + 1e-20F);

    d_metric.resize(powers.rows());
    for (int row = 0; row < powers.rows(); ++row) {
        d_metric[row] = highest_product(powers.row(row) + first, &gains[first], columns);
        for (int column = first; d_metric[row] > 1 && column < first + columns;
             ++column) {
            if (powers.row(row)[column] * gains[column] <= 1)
                continue;
            sync_candidate tone;
            tone.score = prominence(powers, row, column) / d_threshold;
            tone.firm = tone.score > firm_score;
            tone.position =
                input.global(row * spectrogram::hop +
                             (spectrogram::size - burst_bits * samples_per_bit) / 2);
            tone.offset_hz =
                (column - spectrogram::zero_column) * spectrogram::column_hz - tone_hz;
            if (tone.score >= 1)
                out.push_back(tone);
        }
    }
    std::stable_sort(out.begin(), out.end(), [](const auto& a, const auto& b) {
        return a.score > b.score;
    });
    out.resize(std::min(out.size(), most_tones));
    for (sync_candidate& tone : out)
        refine(input, tone);
}

// A short input may begin between an FCCH and its SCH, and hold no other pair: its start
// is searched wherever a carrier may be. A long one lacks the FCCH only if a spur or the
// band's edge hides it: it is searched now and then, where a carrier clearly is.
void fcch_detector::find_without_tones(const dwell& input,
                                       const spectrogram& powers,
                                       std::vector<sync_candidate>& out)
{
    constexpr double pair_period = (sync_period + 1) * frame_samples;
    const bool is_short = length(input.samples) < pair_period + 1.2 * frame_samples;
    if (!is_short && input.begin < d_next_thorough_look)
        return;

    // Noise gives 1, and a carrier that can be decoded over 2.
    constexpr float possible_hump = 1.4F;
    constexpr float clear_hump = 2;
    constexpr double flank_hz = 48e3;
    d_offsets_hz.clear();
    for (int column = -d_reach_columns; column <= d_reach_columns; ++column) {
        const double offset_hz = column * spectrogram::column_hz;
        const hump here(powers, offset_hz);
        const auto is_its_tone = [&](const sync_candidate& tone) {
            return tone.firm && same_carrier(tone.offset_hz, offset_hz);
        };
        const auto is_near_top = [&] {
            return here.middle > hump(powers, offset_hz - flank_hz).middle &&
                   here.middle > hump(powers, offset_hz + flank_hz).middle;
        };
        if (is_short ? here.middle > possible_hump * here.lower_border
                     : here.middle > clear_hump * here.higher_border && is_near_top() &&
                           std::none_of(out.begin(), out.end(), is_its_tone))
            d_offsets_hz.push_back(offset_hz);
    }

    const std::size_t tones = out.size();
    if (!d_offsets_hz.empty())
        input.memory.get<training_search>().find(
            input,
            static_cast<int>(is_short ? 1.2 * frame_samples : pair_period),
            d_offsets_hz,
            d_threshold + std::log(1e3), // a false alarm here makes the next look due,
            out);
    if (out.size() == tones)
        d_next_thorough_look = input.begin + std::llround(thorough_period_s * rate_hz);
}

} // namespace gr::cellsync::gsm
