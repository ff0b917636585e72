// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/dwpts/dwpts_correlator.h"

#include "standards/tdscdma/dwpts/timing_ranker.h"
#include "support/errors.h"

namespace gr::cellsync::tdscdma {

namespace {

/// Half of this off, a SYNC-DL loses 2 dB.
constexpr double widest_offset_step_hz = 15e3;

/// Each slot's midamble repeats too, and may pass as some code.
constexpr std::size_t most_tiles_found = 12;

constexpr int sync_samples = sync_field.chips * samples_per_chip;

/// How many whole SYNC-DLs lie a subframe apart from `timing` on, as far as the bank
/// goes.
int subframes_from(int timing, span<const sample> samples)
{
    return std::min(sync_bank::most_subframes,
                    (length(samples) - timing - sync_samples + subframe_samples) /
                        subframe_samples);
}

} // namespace

dwpts_correlator::dwpts_correlator(const config& settings)
    : d_config(settings), d_bank(settings.max_clock_ppm, settings.false_alarm_probability)
{
    require_range("max_offset_hz", settings.max_offset_hz, 0.0, widest_offset_hz);
    require_range("effort", settings.effort, 0.1, 100.0);
    const int count = std::max(
        1,
        static_cast<int>(std::ceil(2 * settings.max_offset_hz / widest_offset_step_hz)));
    for (int index = 0; index < count; ++index)
        d_offsets_hz.push_back(settings.max_offset_hz * (2 * index + 1 - count) / count);
}

void dwpts_correlator::process(const dwell& input, std::vector<dwpts_peak>& out)
{
    d_metric.assign(subframe_samples, 0);
    d_found.clear();
    d_best_scan.clear();
    const int subframes = subframes_from(0, input.samples);
    if (subframes < 1)
        return;

    const int first =
        std::max(0, length(input.samples) - subframes * subframe_samples) / 2;
    auto& signal = input.memory.get<levelled_signal>();
    constexpr int margin = tile_input_size;
    signal.read(input.samples, first - margin, subframes * subframe_samples + 2 * margin);
    for (const int timing : choose_tiles(signal, first, subframes))
        if (const int count = subframes_from(first + timing, input.samples); count > 0)
            search_tile(signal, input, first + timing, count);

    // Cells of one network share their timing, so the best tile may hold several.
    sort_by_score(d_found);
    d_found.resize(std::min(d_found.size(), most_tiles_found));
    if (!d_best_scan.empty())
        d_found.insert(d_found.end(), d_best_scan.begin() + 1, d_best_scan.end());
    sort_by_score(d_found);
    for (const dwpts_peak& found : d_found)
        out.emplace_back(found).position = input.global(found.position);
}

std::vector<int>
dwpts_correlator::choose_tiles(const levelled_signal& signal, int first, int subframes)
{
    const int width = d_bank.width(subframes);
    const int tiles = (subframe_samples + width - 1) / width;
    const auto affordable =
        static_cast<int>(d_config.effort * tiles * sync_bank::most_subframes / subframes /
                         length(d_offsets_hz));
    std::vector<int> timings;
    if (affordable >= tiles) {
        for (int tile = 0; tile < tiles; ++tile)
            timings.push_back(tile * width);
        return timings;
    }
    timings = likeliest_timings(signal,
                                first,
                                subframes,
                                d_config.max_clock_ppm,
                                std::max(1, affordable - 1),
                                width / 2);
    timings.push_back(d_next_in_turn);
    d_next_in_turn = (d_next_in_turn + width) % subframe_samples;
    return timings;
}

void dwpts_correlator::search_tile(const levelled_signal& signal,
                                   const dwell& input,
                                   int timing,
                                   int subframes)
{
    d_bank.load(signal, timing + (subframes - 1) * subframe_samples / 2.0, subframes);
    d_tile_scores.assign(d_bank.width(subframes), 0);
    dwpts_peak best;
    const span<const double> expected = input.expected_offsets_hz;
    const bool narrows =
        input.only_expected && !expected.empty() && expected.size() < d_offsets_hz.size();
    for (const double offset_hz : narrows ? expected : span<const double>(d_offsets_hz)) {
        const std::vector<dwpts_peak>& found = d_bank.scan(offset_hz, input.memory);
        d_bank.raise_to_scores(d_tile_scores);
        if (found.empty() || found.front().score <= best.score)
            continue;
        best = found.front();
        if (d_best_scan.empty() || best.score > d_best_scan.front().score)
            d_best_scan = found;
    }
    if (best.score > 0)
        d_found.push_back(best);

    std::int64_t position = input.begin + timing - length(d_tile_scores) / 2;
    for (const float score : d_tile_scores) {
        float& shown = d_metric[dsp::wrap<std::int64_t>(position++, subframe_samples)];
        shown = std::max(shown, score);
    }
}

} // namespace gr::cellsync::tdscdma
