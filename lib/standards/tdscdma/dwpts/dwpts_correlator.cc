// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/dwpts/dwpts_correlator.h"

#include "core/shared_work.h"
#include "standards/tdscdma/dwpts/timing_ranker.h"
#include "support/errors.h"
#include "support/limits.h"

#include <map>
#include <utility>

namespace gr::cellsync::tdscdma {

namespace {

/// Half of this off, a SYNC-DL loses 2 dB.
constexpr double widest_offset_step_hz = 15e3;

/// Each slot's midamble repeats too, and may pass as some code.
constexpr std::size_t most_tiles_found = 12;

/// A brief look, which finds a SYNC-DL some 9 dB under the noise.
constexpr int brief_subframes = 4;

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

dwpts_correlator::dwpts_correlator(const config& settings) : d_config(settings)
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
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
    constexpr int margin = tile_input_size;
    input.memory.get<levelled_signal>().read(input.samples,
                                             first - margin,
                                             subframes * subframe_samples + 2 * margin,
                                             input.memory);
    std::vector<int> timings;
    for (const int timing : choose_tiles(input, first, subframes))
        if (subframes_from(first + timing, input.samples) > 0)
            timings.push_back(first + timing);
    std::vector<scan> scans = choose_scans(input, timings);
    scan_all(scans, input, sync_bank::most_subframes);
    for (span<const scan> rest = scans; !rest.empty();) {
        const scan* const end =
            std::find_if(rest.begin(), rest.end(), [&](const scan& each) {
                return each.timing != rest[0].timing;
            });
        gather(rest.first(end - rest.begin()), input);
        rest = rest.from(end - rest.begin());
    }

    // Cells of one network share their timing, so the best tile may hold several.
    sort_by_score(d_found);
    d_found.resize(std::min(d_found.size(), most_tiles_found));
    if (!d_best_scan.empty())
        d_found.insert(d_found.end(), d_best_scan.begin() + 1, d_best_scan.end());
    sort_by_score(d_found);
    for (const dwpts_peak& found : d_found)
        out.emplace_back(found).position = input.global(found.position);
}

sync_bank& dwpts_correlator::bank_in(scratch& memory) const
{
    const std::pair key(d_config.max_clock_ppm, d_config.false_alarm_probability);
    return memory.get<std::map<std::pair<double, double>, sync_bank>>()
        .try_emplace(key, key.first, key.second)
        .first->second;
}

std::vector<int>
dwpts_correlator::choose_tiles(const dwell& input, int first, int subframes)
{
    const int width = bank_in(input.memory).width(subframes);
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
    clock_range clocks{ -d_config.max_clock_ppm, d_config.max_clock_ppm };
    if (input.only_expected && input.expected_clock_ppm)
        clocks.lowest_ppm = clocks.highest_ppm =
            std::clamp(*input.expected_clock_ppm, clocks.lowest_ppm, clocks.highest_ppm);
    timings = likeliest_timings(input.memory.get<levelled_signal>(),
                                first,
                                subframes,
                                clocks,
                                std::max(1, affordable - 1),
                                width / 2,
                                input.memory);
    timings.push_back(d_next_in_turn);
    d_next_in_turn = (d_next_in_turn + width) % subframe_samples;
    return timings;
}

/// Those of one tile follow each other.
std::vector<dwpts_correlator::scan>
dwpts_correlator::choose_scans(const dwell& input, span<const int> timings) const
{
    const auto grid_of = [](span<const int> tiles, span<const double> offsets_hz) {
        std::vector<scan> grid;
        for (const int timing : tiles)
            for (const double offset_hz : offsets_hz)
                grid.push_back({ timing, offset_hz });
        return grid;
    };
    const span<const double> expected = input.expected_offsets_hz;
    if (expected.empty() || 2 * expected.size() >= d_offsets_hz.size())
        return grid_of(timings, d_offsets_hz);
    if (input.only_expected)
        return grid_of(timings, expected);

    std::vector<scan> brief = grid_of(timings, d_offsets_hz);
    scan_all(brief, input, brief_subframes);
    const auto score_of = [](const scan& each) {
        return each.found.empty() ? 0 : each.found.front().score;
    };
    std::vector<scan> scans;
    auto of_tile = brief.begin();
    for (const int timing : timings) {
        const auto end = of_tile + length(d_offsets_hz);
        const scan& best = *std::max_element(
            std::exchange(of_tile, end), end, [&](const scan& a, const scan& b) {
                return score_of(a) < score_of(b);
            });
        for (const double offset_hz : expected)
            scans.push_back({ timing, offset_hz });
        if (score_of(best) > 0)
            scans.push_back({ timing, best.offset_hz });
    }
    return scans;
}

void dwpts_correlator::scan_all(std::vector<scan>& scans,
                                const dwell& input,
                                int most_subframes) const
{
    const auto& signal = input.memory.get<levelled_signal>();
    share_out(length(scans), input.memory, [&](int index, scratch& memory) {
        scan& next = scans[index];
        const int subframes =
            std::min(most_subframes, subframes_from(next.timing, input.samples));
        sync_bank& bank = bank_in(memory);
        bank.load(
            signal, next.timing + (subframes - 1) * subframe_samples / 2.0, subframes);
        next.found = bank.scan(next.offset_hz, memory);
        next.scores = bank.scores();
    });
}

void dwpts_correlator::gather(span<const scan> of_tile, const dwell& input)
{
    dwpts_peak best;
    for (const scan& each : of_tile) {
        auto at = static_cast<int>(dsp::wrap<std::int64_t>(
            input.begin + each.timing - length(each.scores) / 2, subframe_samples));
        for (const float score : each.scores) {
            d_metric[at] = std::max(d_metric[at], score);
            at = at + 1 == subframe_samples ? 0 : at + 1;
        }
        if (each.found.empty() || each.found.front().score <= best.score)
            continue;
        best = each.found.front();
        if (d_best_scan.empty() || best.score > d_best_scan.front().score)
            d_best_scan = each.found;
    }
    if (best.score > 0)
        d_found.push_back(best);
}

} // namespace gr::cellsync::tdscdma
